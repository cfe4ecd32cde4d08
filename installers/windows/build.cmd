@echo off
rem Builds the folder, the portable zip and the installer in dist. Needs 64-bit Python 3.11+ and NSIS 3.
setlocal
set "FORMULAR_PYTHON=python"
where /q py && set "FORMULAR_PYTHON=py -3"
%FORMULAR_PYTHON% "%~dp0..\package.py"
exit /b %errorlevel%
