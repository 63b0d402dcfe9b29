<!-- French in miniature. U+00E9 and e block each other. -->
<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <meta>
    <version>1</version>
    <date>2026-01-15</date>
    <language>fr</language>
    <unicode-version>15.1.0</unicode-version>
  </meta>
  <data>
    <char cp="002D"/>
    <range first-cp="0030" last-cp="0039"/>
    <range first-cp="0061" last-cp="0064"/>
    <char cp="0065"><var cp="00E9" type="blocked"/></char>
    <range first-cp="0066" last-cp="007A"/>
    <char cp="00E7"/>
    <char cp="00E9"><var cp="0065" type="blocked"/></char>
    <char cp="00FC"/>
  </data>
</lgr>
