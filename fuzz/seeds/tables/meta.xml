<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE lgr>
<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><!-- a note -->
<meta><version comment="a">1</version><date>2020-01-01</date><language>und-Latn</language>
<scope type="domain">.</scope><unicode-version>11.0.0</unicode-version>
<description type="text/plain"><![CDATA[a]]>&amp;&#xE9;</description>
<references><reference id="0">b</reference></references></meta>
<data><char cp="00E9" ref="0" comment="&lt;"/></data>
</lgr>
