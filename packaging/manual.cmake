# Writes the manual page OUTPUT, and OUTPUT.gz, from the help of PROGRAM, so the two always agree.

function(help_of variable)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# A help's lists of options as tagged paragraphs, with its examples verbatim.
function(as_roff variable text)
  string(REGEX MATCH "\nExamples:\n(  [^\n]*\n)+" examples "${text}")
  string(REGEX REPLACE "\nExamples:\n.*" "\n" text "${text}")
  string(REGEX REPLACE "\nUsage: ([^\n]*)" "\n.PP\n.B \\1" text "${text}")
  string(REGEX REPLACE "\n[A-Z][a-z ]*:\n" "\n" text "${text}")
  string(REGEX REPLACE "\n   +" "  " text "${text}")
  string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)*)  +" "\n.TP\n.B \\1\n" text "${text}")
  string(REPLACE "\nExamples:\n" ".PP\nExamples:\n.nf\n" examples "${examples}")
  string(REGEX REPLACE "\n+" "\n" text "${text}${examples}.fi\n")
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

help_of(overview)
string(REGEX MATCH "^[^\n]*" purpose "${overview}")
string(REGEX MATCH "Exit status: ([^\n]*)" unused "${overview}")
set(exit_status "${CMAKE_MATCH_1}")
string(REGEX MATCH "\nCommands:\n(  [^\n]*\n)+" listing "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" commands "${listing}")

set(sections "")
set(common "")
foreach(command IN LISTS commands)
  string(STRIP ${command} command)
  help_of(help ${command})
  string(REGEX MATCH "\nReading the customers:\n(  [^\n]*\n)+" common "${help}")
  string(REPLACE "${common}" "" help "${help}")
  string(REGEX REPLACE "\n  \\\\-h,[^\n]*" "" help "${help}")
  as_roff(section "${help}")
  string(APPEND sections ".SS ${command}\n${section}")
endforeach()
as_roff(common "${common}")

file(WRITE ${OUTPUT} ".TH STANDOFF 1 \"\" \"standoff ${VERSION}\"
.SH NAME
standoff \\- ${purpose}
.SH SYNOPSIS
.B standoff
.I COMMAND CUSTOMERS
.RI [ OPTIONS ]
.SH DESCRIPTION
Customers are points with weights. The leader opens first. The follower then opens at least R away,
and takes every customer who is strictly nearer to it. Standoff finds the site at which the leader
loses the least, exactly and with a proof. Results go to standard output, and all else to standard
error.
.SH COMMANDS
${sections}.SH READING THE CUSTOMERS
Every command takes these options.${common}.SH EXIT STATUS
${exit_status}
.SH SEE ALSO
The manual in
.IR share/doc/standoff .
")
execute_process(COMMAND gzip -9nkf ${OUTPUT} COMMAND_ERROR_IS_FATAL ANY)
