/* python.exe and pythonw.exe. With -DBASE_PYTHON, the launcher that a venv puts in Scripts. */
#include <stdio.h>
#include <wchar.h>
#include <windows.h>

#ifndef BASE_PYTHON

__declspec(dllimport) int Py_Main(int, wchar_t **);

int wmain(int count, wchar_t **arguments) { return Py_Main(count, arguments); }

#else

enum { LONGEST = 32768, NOT_STARTED = 101, NO_VENV = 106 };

/* The base Python's folder, from the pyvenv.cfg that lies above Scripts. */
static BOOL read_home(const wchar_t *launcher, wchar_t *home) {
    static wchar_t path[LONGEST];
    static char line[LONGEST];
    wcscpy(path, launcher);
    *wcsrchr(path, '\\') = 0;
    wcscpy(wcsrchr(path, '\\'), L"\\pyvenv.cfg");
    FILE *settings = _wfopen(path, L"r");
    if (!settings) return FALSE;
    while (fgets(line, sizeof line, settings)) {
        line[strcspn(line, "\r\n")] = 0;
        if (!strncmp(line, "home = ", 7)) MultiByteToWideChar(CP_UTF8, 0, line + 7, -1, home, LONGEST);
    }
    fclose(settings);
    return home[0] != 0;
}

static const wchar_t *after_program(const wchar_t *command) {
    return *command == '"' ? wcschr(command + 1, '"') + 1 : command + wcscspn(command, L" ");
}

/* Ending the launcher ends what is in this job. */
static HANDLE new_job(void) {
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {0};
    limits.BasicLimitInformation.LimitFlags =
        JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK;
    HANDLE job = CreateJobObjectW(NULL, NULL);
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    return job;
}

int wmain(void) {
    static wchar_t launcher[LONGEST], home[LONGEST], command[LONGEST];
    STARTUPINFOW startup;
    PROCESS_INFORMATION python;
    DWORD status;

    GetModuleFileNameW(NULL, launcher, LONGEST);
    if (!read_home(launcher, home)) return NO_VENV;
    swprintf(command, LONGEST, L"\"%ls\\%ls\"%ls", home, BASE_PYTHON, after_program(GetCommandLineW()));
    SetEnvironmentVariableW(L"__PYVENV_LAUNCHER__", launcher);
    GetStartupInfoW(&startup);
    if (!CreateProcessW(NULL, command, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &python))
        return NOT_STARTED;
    AssignProcessToJobObject(new_job(), python.hProcess);
    WaitForSingleObject(python.hProcess, INFINITE);
    GetExitCodeProcess(python.hProcess, &status);
    return status;
}

#endif
