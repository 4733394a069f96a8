<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-yarddesign">
    <comment>Track layout</comment>
    <sub-class-of type="text/plain"/>
    <icon name="yarddesign"/>
    <glob pattern="*.yard"/>
  </mime-type>
</mime-info>
