/* Windows' bcryptprimitives.dll, as far as Rust's library calls it. Wine has it only from version 9 on. */

#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(void *bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG) count);
}
