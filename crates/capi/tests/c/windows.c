// The header may follow <windows.h>, so it uses no name that Windows defines as a macro.
//
// These names are poisoned rather than defined, because many of the macros are empty: one of those would silently
// take a parameter's name away, where poison makes every use an error.
#include <stddef.h>
#include <stdint.h>

// From rpcndr.h, minwindef.h and combaseapi.h.
#pragma GCC poison small hyper near far pascal cdecl min max interface
#pragma GCC poison IN OUT OPTIONAL NEAR FAR PASCAL CDECL CONST VOID CALLBACK WINAPI TRUE FALSE PURE THIS
// From winnt.h, winbase.h, wingdi.h, winuser.h and winerror.h.
#pragma GCC poison ERROR NO_ERROR DELETE IGNORE INFINITE ABSOLUTE RELATIVE TRANSPARENT OPAQUE DIFFERENCE
#pragma GCC poison TEXT STRICT FAILED SUCCEEDED Yield
// From excpt.h, winsock.h and dlgs.h.
#pragma GCC poison exception_code exception_info abnormal_termination s_addr s_host s_net h_addr h_errno
#pragma GCC poison ctl1 psh1 chx1 rad1 grp1 frm1 rct1 ico1 stc1 edt1 lst1 cmb1 scr1

#include <ext_basis.h>
