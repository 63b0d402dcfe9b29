<!-- German in miniature. The holder of a label with U+00DF may also have it with ss. -->
<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <meta>
    <version>1</version>
    <date>2026-01-15</date>
    <language>de</language>
    <unicode-version>15.1.0</unicode-version>
  </meta>
  <data>
    <char cp="002D"/>
    <range first-cp="0030" last-cp="0039"/>
    <range first-cp="0061" last-cp="007A"/>
    <char cp="0073 0073"><var cp="00DF" type="blocked"/></char>
    <char cp="00DF"><var cp="0073 0073" type="allocatable"/></char>
    <char cp="00E4"/>
    <char cp="00F6"/>
    <char cp="00FC"/>
  </data>
</lgr>
