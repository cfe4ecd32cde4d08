; The installer for Windows 10 and 11. package.py defines BUNDLE, ICON, VERSION and TARGET.
; It writes nothing in a user's profile, where the data is, and removes only what it installed.

Unicode true
ManifestDPIAware true
RequestExecutionLevel admin
SetCompressor /SOLID lzma

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Formular"
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"

Name "$(Title)"
OutFile "${TARGET}"
BrandingText "Formular ${VERSION}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 CompanyName Formular
VIAddVersionKey /LANG=0 FileDescription "Formular Setup"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright "" ; NSIS wants the key, and the licence is not decided.
VIAddVersionKey /LANG=0 ProductName Formular
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(DataStays)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Russian

LangString Title ${LANG_ENGLISH} "Formular"
LangString Title ${LANG_RUSSIAN} "Формуляр"
LangString TooOld ${LANG_ENGLISH} "Formular needs 64-bit Windows 10 (version 1809 or later) or Windows 11."
LangString TooOld ${LANG_RUSSIAN} "Нужна 64-разрядная Windows 10 (версия 1809 или новее) или Windows 11."
LangString IsOpen ${LANG_ENGLISH} "Formular is open on this computer. Close it and try again."
LangString IsOpen ${LANG_RUSSIAN} "На этом компьютере открыт Формуляр. Закройте его и повторите."
LangString DataStays ${LANG_ENGLISH} "The program will be removed. Databases and backups will stay."
LangString DataStays ${LANG_RUSSIAN} "Программа будет удалена. Базы данных и резервные копии останутся."

; A running executable cannot be opened for writing.
!macro WaitUntilClosed FILE
    ${DoWhile} ${FileExists} "$INSTDIR\${FILE}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(IsOpen)" /SD IDCANCEL IDRETRY`
            Abort
        ${EndIf}
    ${Loop}
!macroend

!macro RemoveProgram
    !insertmacro WaitUntilClosed formular.exe
    !insertmacro WaitUntilClosed formularw.exe
    ${If} ${FileExists} "$INSTDIR\_internal\formular\*.*" ; Not another program's folders of these names.
        RMDir /r "$INSTDIR\_internal"
        RMDir /r "$INSTDIR\licences"
    ${EndIf}
    Delete "$INSTDIR\formular.exe"
    Delete "$INSTDIR\formularw.exe"
    Delete "$SMPROGRAMS\Formular.lnk"
    Delete "$SMPROGRAMS\Формуляр.lnk"
!macroend

Function .onInit
    ${IfNot} ${RunningX64}
    ${OrIfNot} ${AtLeastBuild} 17763
        MessageBox MB_OK|MB_ICONSTOP "$(TooOld)" /SD IDOK
        Abort
    ${EndIf}
    SetRegView 64
    ${If} $INSTDIR == "" ; No /D= was given.
        ReadRegStr $INSTDIR HKLM "${KEY}" InstallLocation
    ${EndIf}
    ${If} $INSTDIR == ""
        StrCpy $INSTDIR "$PROGRAMFILES64\Formular"
    ${EndIf}
FunctionEnd

Section
    SetShellVarContext all
    !insertmacro RemoveProgram ; Files of an earlier version must not mix with these.
    SetOutPath "$INSTDIR"
    File /r "${BUNDLE}\*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\$(Title).lnk" "$INSTDIR\formularw.exe"
    WriteRegStr HKLM "${KEY}" DisplayName "$(Title)"
    WriteRegStr HKLM "${KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKLM "${KEY}" Publisher Formular
    WriteRegStr HKLM "${KEY}" DisplayIcon "$INSTDIR\formularw.exe"
    WriteRegStr HKLM "${KEY}" InstallLocation "$INSTDIR"
    WriteRegStr HKLM "${KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKLM "${KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    SectionGetSize 0 $0
    WriteRegDWORD HKLM "${KEY}" EstimatedSize $0
    WriteRegDWORD HKLM "${KEY}" NoModify 1
    WriteRegDWORD HKLM "${KEY}" NoRepair 1
SectionEnd

Section Uninstall
    SetShellVarContext all
    SetRegView 64
    !insertmacro RemoveProgram
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    DeleteRegKey HKLM "${KEY}"
SectionEnd
