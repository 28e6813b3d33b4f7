@echo off
rem Runs the spn command. SPN_JAVA_OPTS adds options for Java, such as -Xmx32g.
setlocal
set "SPN_ROOT=%~dp0.."
set "SPN_JAVA=java"
if defined JAVA_HOME set "SPN_JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME (if not exist "%SPN_JAVA%" goto missing) else (where /q java || goto missing)
set "SPN_JARS=%SPN_ROOT%\lib\*"
if defined CLASSPATH set "SPN_JARS=%SPN_JARS%;%CLASSPATH%"

"%SPN_JAVA%" "@%SPN_ROOT%\config\jvm.options" %SPN_JAVA_OPTS% "-Dspn.plugins=%SPN_ROOT%\plugins" -cp "%SPN_JARS%" dev.spn.cli.Main %*
exit /b %ERRORLEVEL%

:missing
echo spn needs Java 17 or later, and found none in JAVA_HOME or the PATH 1>&2
exit /b 2
