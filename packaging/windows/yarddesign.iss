; Untried. For Inno Setup 6, after bundle.py: iscc /DVersion=0.1.0 packaging\windows\yarddesign.iss

[Setup]
AppName=yarddesign
AppVersion={#Version}
DefaultDirName={autopf}\yarddesign
PrivilegesRequired=lowest
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
LicenseFile=..\..\LICENSE
OutputDir=..\..\dist
OutputBaseFilename=yarddesign-setup

[Files]
Source: "..\..\dist\yarddesign\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\yarddesign"; Filename: "{app}\yarddesign-window.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.yard"; ValueType: string; ValueData: "yarddesign.layout"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\yarddesign.layout"; ValueType: string; ValueData: "Track layout"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\yarddesign.layout\DefaultIcon"; ValueType: string; ValueData: "{app}\yarddesign-window.exe,0"
Root: HKA; Subkey: "Software\Classes\yarddesign.layout\shell\open\command"; ValueType: string; ValueData: """{app}\yarddesign-window.exe"" ""%1"""
