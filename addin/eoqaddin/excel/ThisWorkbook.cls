' Starts Python. This is here because a cell can call what is in an ordinary module, even if it is
' private, and no workbook may choose what runs. For the same reason no setting is read.
Option Explicit

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal file As LongPtr) As LongPtr
#If Win64 Then
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{version}.dll" (ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
#Else
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{version}.dll" (ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
#End If

Private WithEvents watched As Application
Private waiting As Workbook
Private failure As String
Private failedAt As Date

Public Function Python() As Object
    Dim server As Variant
    Dim dll As String
    ' A failed start can take minutes, so it is not tried again for every cell.
    If DateDiff("n", failedAt, Now) < 2 Then Err.Raise 1000, , failure
    dll = DllPath()
    If LoadLibraryW(StrPtr(dll)) = 0 Then Err.Raise 1000, , dll & " is missing."
    If XLPyDLLActivateAuto(server, PythonCommand(), 1) <> 0 Then
        failure = server
        failedAt = Now
        Err.Raise 1000, , failure
    End If
    Set Python = server
End Function

Private Sub Workbook_Open()
    Dim book As Workbook
    Set watched = Application
    On Error Resume Next ' The functions work without their help, and Reconnect is on the ribbon.
    Describe
    For Each book In Workbooks
        Adopt book
    Next book
    ThisWorkbook.Saved = True
End Sub

' Excel takes function help only while a visible workbook is open, and at start-up there is none.
Private Sub Describe()
    Dim scratch As Workbook
    If ActiveWorkbook Is Nothing Then Set scratch = Workbooks.Add
    DescribeFunctions
    If Not scratch Is Nothing Then scratch.Close False
End Sub

' A workbook that is leaving Protected View takes no edit until it is activated.
Private Sub watched_WorkbookOpen(ByVal Wb As Workbook)
    Adopt Wb
    If Application.ProtectedViewWindows.Count > 0 Then Set waiting = Wb
End Sub

Private Sub watched_WorkbookActivate(ByVal Wb As Workbook)
    If Not Wb Is waiting Then Exit Sub
    Set waiting = Nothing
    Adopt Wb
End Sub

Private Sub Adopt(book As Workbook)
    Dim done As Long, refused As Long
    On Error Resume Next ' Opening a workbook must never bring up an error of ours.
    If Not book.IsAddin Then ReconnectBook book, False, done, refused
End Sub
