@echo off
rem Explorer does not quote a dropped C:\R&D, and cmd cuts it short. Its own line has the whole name.
setlocal EnableDelayedExpansion
set "SCENETRACE_CMD_LINE=!CMDCMDLINE!"
setlocal DisableDelayedExpansion
call :find_app
if not exist "%SCENETRACE_APP%\node.exe" goto not_unpacked

"%SCENETRACE_APP%\node.exe" "%SCENETRACE_APP%\dist\cli\main.js" %*

rem 70 and 72 mean a start from Explorer. There cmd must end, or it would run what followed an ampersand.
if %ERRORLEVEL% equ 70 exit 0
if %ERRORLEVEL% neq 72 exit /b %ERRORLEVEL%
pause
exit 2

:not_unpacked
echo scenetrace needs the folder "app" beside it. Unpack the whole archive, and start it from there. 1>&2
pause
exit /b 2

rem Outside a call, cmd gives the wrong folder if it found this file on the search path by a quoted name.
:find_app
set "SCENETRACE_APP=%~dp0app"
exit /b 0
