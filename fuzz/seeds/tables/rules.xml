<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><data>
<range first-cp="0061" last-cp="0064" tag="t"/>
<char cp="0301" when="after"><var cp="0062"/></char>
</data><rules>
<class name="c" from-tag="t"/>
<union name="u"><class property="gc:Mn"/><complement><class>0061-0062 0064</class></complement></union>
<rule name="after"><look-behind><class by-ref="c"/></look-behind><anchor/></rule>
<rule name="two"><char cp="0061" count="2+"/><any count="0:1"/></rule>
<rule name="r"><start/><choice count="1+"><rule by-ref="two"/><class by-ref="u"/></choice><end/></rule>
<action disp="invalid" match="r"/>
<action disp="other" not-match="two"/>
</rules></lgr>
