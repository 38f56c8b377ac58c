/* Compiles only if the slots are where add-ons built for XOTcl 1.6 look for them. */

#include <stddef.h>
#include <xotcl.h>

#define AT(slot, member) _Static_assert(offsetof(XotclStubs, member) == (2 + slot) * sizeof(void *), #member)

AT(0, xotcl_Init); AT(2, xOTclIsClass); AT(4, xOTclGetObject);
AT(5, xOTclGetClass); AT(6, xOTclCreateObject); AT(8, xOTclCreateClass);
AT(9, xOTclDeleteObject); AT(10, xOTclDeleteClass); AT(11, xOTclAddPMethod);
AT(12, xOTclAddIMethod); AT(13, xOTclRemovePMethod); AT(14, xOTclRemoveIMethod);
AT(15, xOTclOSetInstVar); AT(16, xOTclOGetInstVar); AT(17, xOTclInstVar);
AT(19, xOTclOSetInstVar2); AT(20, xOTclOGetInstVar2); AT(21, xOTclUnsetInstVar2);
AT(22, xOTcl_TraceObjCmd); AT(23, xOTclErrMsg); AT(24, xOTclVarErrMsg);
AT(25, xOTclErrInProc); AT(26, xOTclObjErrArgCnt); AT(27, xOTclErrBadVal_);
AT(28, xOTclObjErrType); AT(29, xOTclStackDump); AT(30, xOTclCallStackDump);
AT(31, xOTclDeprecatedMsg); AT(32, xOTclSetObjClientData); AT(33, xOTclGetObjClientData);
AT(34, xOTclSetClassClientData); AT(35, xOTclGetClassClientData); AT(36, xOTclRequireObjNamespace);
AT(37, xOTclErrBadVal); AT(38, xOTclNextObjCmd); AT(39, xOTclCallMethodWithArgs);
