<?xml version="1.0" encoding="UTF-8"?>
<metadata xmlns="http://linux.duke.edu/metadata/common" xmlns:rpm="http://linux.duke.edu/metadata/rpm" packages="2">
  <package type="rpm">
    <name>bakery</name>
    <arch>noarch</arch>
    <version epoch="0" ver="2.4" rel="1"/>
    <checksum type="sha256" pkgid="YES">144ac86d05c00f559949c5db9d12a6c477292f690606ac2e8bdb2c9f9ee03406</checksum>
    <summary>Bakes bread to order</summary>
    <size package="48200" installed="215040"/>
    <location href="Packages/bakery-2.4-1.noarch.rpm"/>
    <format>
      <rpm:sourcerpm>bakery-2.4-1.src.rpm</rpm:sourcerpm>
      <rpm:provides>
        <rpm:entry name="bakery" flags="EQ" epoch="0" ver="2.4" rel="1"/>
      </rpm:provides>
      <rpm:requires>
        <rpm:entry name="oven" flags="GE" epoch="0" ver="3"/>
        <rpm:entry name="/usr/bin/bake"/>
      </rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>oven</name>
    <arch>x86_64</arch>
    <version epoch="0" ver="3.1" rel="1"/>
    <checksum type="sha256" pkgid="YES">4908abbcc9666d67bb3e67feafaad6c9856a0646cc8a6e62e001d630b309c5fd</checksum>
    <summary>Keeps a steady 230 degrees</summary>
    <size package="912000" installed="3174400"/>
    <location href="Packages/oven-3.1-1.x86_64.rpm"/>
    <format>
      <rpm:sourcerpm>oven-3.1-1.src.rpm</rpm:sourcerpm>
      <rpm:provides>
        <rpm:entry name="oven" flags="EQ" epoch="0" ver="3.1" rel="1"/>
      </rpm:provides>
      <file>/usr/bin/bake</file>
    </format>
  </package>
</metadata>
