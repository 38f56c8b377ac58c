# The start of a packed application. Beside it are its scripts, and lib/ with XOTcl.

set folder [file dirname [info script]]
set auto_path [linsert $auto_path 0 $folder/lib]
source -encoding utf-8 $folder/shopping.xotcl
