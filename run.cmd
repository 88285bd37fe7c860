@echo off
rem Double-click to open heatplan. Arguments are passed on. The first start makes the environment in .venv.
setlocal
set "HEATPLAN_PYTHON="
for %%P in ("py -3" "python" "python3") do (
    if not defined HEATPLAN_PYTHON (
        %%~P -c "import sys; sys.exit(0 if sys.version_info[:2] >= (3, 11) else 1)" >nul 2>nul && set "HEATPLAN_PYTHON=%%~P"
    )
)
if not defined HEATPLAN_PYTHON (
    echo heatplan needs Python 3.11 or later. Install it from python.org, then start this again.
    if "%~1"=="" pause
    exit /b 1
)
%HEATPLAN_PYTHON% "%~dp0.tools\launch.py" %*
set "HEATPLAN_EXIT=%ERRORLEVEL%"
if not "%HEATPLAN_EXIT%"=="0" if "%~1"=="" pause
exit /b %HEATPLAN_EXIT%
