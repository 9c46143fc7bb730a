<?xml version="1.0" encoding="utf-8"?>
<ApplicationPackage
  SchemaVersion="1.0"
  AutodeskProduct="3ds Max"
  ProductType="Application"
  Name="scenetrace"
  Description="Checks the open scene, shows what uses it and what it misses, and keeps the index current."
  AppVersion="0.1.0"
  ProductCode="{be91044a-87db-40fc-bbe3-3a6fa37b5a42}"
  UpgradeCode="{48049cc7-0fd2-42c8-af3c-f044c9e7ed95}">
  <CompanyDetails Name="scenetrace" />
  <Components Description="post-start-up scripts parts">
    <RuntimeRequirements OS="Win64" Platform="3ds Max" SeriesMin="2022" SeriesMax="2027" />
    <ComponentEntry AppName="scenetrace" Version="0.1.0" ModuleName="./Contents/startup.ms" />
  </Components>
  <Components Description="macroscripts parts">
    <RuntimeRequirements OS="Win64" Platform="3ds Max" SeriesMin="2022" SeriesMax="2027" />
    <ComponentEntry AppName="scenetrace" Version="0.1.0" ModuleName="./Contents/actions.mcr" />
  </Components>
</ApplicationPackage>
