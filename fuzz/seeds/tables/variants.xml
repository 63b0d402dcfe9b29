<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><data>
<char cp="0061"><var cp="0061" type="r"/><var cp="0062" type="allocatable"/><var cp="" type="x"/></char>
<char cp="0062"><var cp="0061 0063" type="blocked" when="end"/></char>
<char cp="0061 0063"><var cp="0062" type="x" not-when="end"/></char>
<char cp="0063"/>
</data><rules>
<rule name="end"><anchor/><look-ahead><end/></look-ahead></rule>
<action disp="blocked" any-variant="x"/>
<action disp="activated" only-variants="r"/>
<action disp="allocatable" all-variants="allocatable r"/>
</rules></lgr>
