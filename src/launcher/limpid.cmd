@echo off
rem Runs Limpid from any folder. JAVA_HOME picks the Java, and JAVA_OPTS passes options to it.
setlocal
set "LIMPID_JAVA=java"
rem JAVA_HOME may hold quotes. They cannot be taken out of an unset variable, hence the jump.
if not defined JAVA_HOME goto run
set "LIMPID_JAVA=%JAVA_HOME:"=%\bin\java"
:run
rem As in the Unix launcher: compile each kernel early and once.
set "LIMPID_JIT=-XX:FreqInlineSize=24 -XX:MaxInlineSize=24 -XX:Tier3DelayOn=1000 -XX:-UseCountedLoopSafepoints"
set "LIMPID_JIT=%LIMPID_JIT% -XX:Tier4MinInvocationThreshold=16 -XX:Tier4BackEdgeThreshold=200000"
set "LIMPID_JIT=%LIMPID_JIT% -XX:Tier3MinInvocationThreshold=16 -XX:Tier3CompileThreshold=4000"
set "LIMPID_JIT=%LIMPID_JIT% -XX:Tier3BackEdgeThreshold=15000 -XX:Tier3InvocationThreshold=1000"
set "LIMPID_JIT=%LIMPID_JIT% -XX:Tier4InvocationThreshold=40000"
"%LIMPID_JAVA%" -XX:+IgnoreUnrecognizedVMOptions -XX:MaxRAMPercentage=75.0 %LIMPID_JIT% %JAVA_OPTS% -cp "%~dp0lib\*;%~dp0*" limpid.internal.cli.Main %*
exit /b %ERRORLEVEL%
