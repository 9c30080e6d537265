@echo off
rem Runs Limpid from any folder. JAVA_HOME picks the Java, and JAVA_OPTS passes options to it.
setlocal
set "LIMPID_JAVA=java"
if defined JAVA_HOME set "LIMPID_JAVA=%JAVA_HOME%\bin\java"
"%LIMPID_JAVA%" -XX:+IgnoreUnrecognizedVMOptions -XX:MaxRAMPercentage=75.0 %JAVA_OPTS% -cp "%~dp0lib\*" limpid.internal.cli.Main %*
exit /b %ERRORLEVEL%
