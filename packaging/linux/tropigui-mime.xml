<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-tropigui-plan">
    <comment>TropiGUI plan</comment>
    <sub-class-of type="application/json"/>
    <icon name="tropigui"/>
    <glob pattern="*.tropi"/>
  </mime-type>
</mime-info>
