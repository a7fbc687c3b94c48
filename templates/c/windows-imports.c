// An import library would tie the addon to a program named node.exe. Instead, the pointers that imported functions are
// called through are defined here, and filled from whichever program loads the addon.
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define LS_POINTER(name) FARPROC __imp_##name;
LS_NODE_API(LS_POINTER)

// In a program that lacks one of them, the addon fails to load.
BOOL WINAPI DllMain(HINSTANCE addon, DWORD reason, LPVOID reserved) {
  (void)addon, (void)reserved;
  if (reason != DLL_PROCESS_ATTACH) return TRUE;
  const HMODULE program = GetModuleHandleW(NULL);
#define LS_FIND(name) if (!(__imp_##name = GetProcAddress(program, #name))) return FALSE;
  LS_NODE_API(LS_FIND)
  return TRUE;
}
