<?xml version="1.0" encoding="UTF-8"?>
<metadata xmlns="http://linux.duke.edu/metadata/common" xmlns:rpm="http://linux.duke.edu/metadata/rpm" packages="2">
  <package type="rpm">
    <name>oven</name>
    <arch>noarch</arch>
    <version epoch="0" ver="3.2" rel="1"/>
    <size package="20480" installed="102400"/>
    <format>
      <rpm:vendor>New Mill</rpm:vendor>
      <rpm:provides><rpm:entry name="oven" flags="EQ" epoch="0" ver="3.2" rel="1"/></rpm:provides>
    </format>
  </package>
  <package type="rpm">
    <name>flour</name>
    <arch>noarch</arch>
    <version epoch="0" ver="1.13" rel="1"/>
    <size package="20480" installed="102400"/>
    <format>
      <rpm:vendor>Old Mill</rpm:vendor>
      <rpm:provides><rpm:entry name="flour" flags="EQ" epoch="0" ver="1.13" rel="1"/></rpm:provides>
    </format>
  </package>
</metadata>
