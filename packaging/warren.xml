<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-warren-model">
    <comment>Warren model</comment>
    <sub-class-of type="text/plain"/>
    <icon name="warren"/>
    <glob pattern="*.warren"/>
  </mime-type>
  <mime-type type="application/x-warren-run">
    <comment>Warren saved run</comment>
    <sub-class-of type="application/zip"/>
    <icon name="warren"/>
    <glob pattern="*.wrun"/>
  </mime-type>
  <mime-type type="text/x-warren-experiment">
    <comment>Warren experiment</comment>
    <sub-class-of type="text/plain"/>
    <icon name="warren"/>
    <glob pattern="*.wexp"/>
  </mime-type>
</mime-info>
