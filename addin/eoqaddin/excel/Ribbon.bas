' The ribbon's buttons. All that reaches Python here takes a ribbon control, which no cell can give.
Option Explicit

Private Const Title As String = "eoqcore"
Private Const Commands As String = "eoqbooks.ribbon"

' The control's tag holds the action, what it reads, and a question to ask first.
Public Sub OnCommand(control As IRibbonControl)
    Dim tag As Variant, typed As Variant, reply As Variant
    Dim source As String, action As String
    On Error GoTo failed
    tag = Split(control.Tag, "|")
    source = ChosenSource(control, tag(1))
    If source = "" And tag(1) <> "" Then Exit Sub
    typed = ""
    If tag(2) <> "" Then typed = Application.InputBox(tag(2), Title, Type:=2)
    If VarType(typed) <> vbString Then Exit Sub
    action = tag(0)
    Do
        ' The reply holds a message, what to open, and an action to offer next.
        reply = Pressed(control, action, source, tag(1) = "workbook", typed)
        action = reply(2)
        If action = "" Then Exit Do
        If MsgBox(reply(0), vbYesNo + vbExclamation, Title) <> vbYes Then Exit Sub
    Loop
    If Right$(reply(1), 1) = Application.PathSeparator Then
        ThisWorkbook.FollowHyperlink reply(1)
    ElseIf reply(1) <> "" Then
        Workbooks.Open reply(1)
    End If
    MsgBox reply(0), IIf(reply(1) = "", vbExclamation, vbInformation), Title
    Exit Sub
failed:
    MsgBox Err.Description & vbLf & "If this is about Python, run: eoq doctor", vbExclamation, Title
End Sub

Private Function ChosenSource(control As IRibbonControl, ByVal kind As String) As String
    If kind = "folder" Then
        With Application.FileDialog(msoFileDialogFolderPicker)
            .Title = "Choose the folder that holds your files"
            If .Show Then ChosenSource = .SelectedItems(1)
        End With
    ElseIf kind = "workbook" Then
        If ActiveWorkbook Is Nothing Then
            MsgBox "Open a workbook first, and click Enable Editing if Excel asks.", vbExclamation, Title
        Else
            ChosenSource = ActiveWorkbook.FullName
        End If
    End If
End Function

Private Function Pressed(control As IRibbonControl, ByVal action As String, ByVal source As String, _
        ByVal isWorkbook As Boolean, ByVal typed As String) As Variant
    Dim book As Workbook
    Dim copyPath As String, unsaved As String, problem As String
    For Each book In Workbooks
        If Not book.Saved Then unsaved = unsaved & book.FullName & vbLf
    Next book
    Application.StatusBar = "eoqcore is working..."
    ' Otherwise Excel asks, during a long report, whether to go on waiting.
    Application.DisplayAlerts = False
    On Error GoTo finish
    If isWorkbook Then
        ' Python reads a copy, so it sees unsaved changes and the workbook stays as it is.
        copyPath = ThisWorkbook.Python().CallUDF(Commands, "copy_path", Array(ActiveWorkbook.Name))
        ActiveWorkbook.SaveCopyAs copyPath
    End If
    Pressed = ThisWorkbook.Python().CallUDF(Commands, "press", _
        Array(action, Application.DefaultFilePath, source, copyPath, unsaved, typed))
finish:
    problem = Err.Description
    Application.StatusBar = False
    Application.DisplayAlerts = True
    On Error GoTo 0
    If problem <> "" Then Err.Raise 1000, , problem
End Function

Public Sub OnExplain(control As IRibbonControl)
    Dim cell As Object, first As Object
    If ActiveCell Is Nothing Then Exit Sub
    Set cell = ActiveCell
    Set first = cell
    If cell.HasArray Then Set first = cell.CurrentArray
    On Error Resume Next ' Excel 2019 and earlier have no spills.
    If cell.HasSpill Then Set first = cell.SpillParent
    On Error GoTo 0
    Reason = ""
    ReasonRow = cell.Row - first.Row
    ReasonColumn = cell.Column - first.Column
    If first.Cells(1).HasFormula Then first.Calculate
    If Reason = "" Then Reason = "No eoqcore function fails in this cell. For #NAME?, use Reconnect."
    MsgBox Reason, vbInformation, Title
End Sub

Public Sub OnReconnect(control As IRibbonControl)
    Dim done As Long, refused As Long, message As String
    If ActiveWorkbook Is Nothing Then Exit Sub
    ReconnectBook ActiveWorkbook, True, done, refused
    message = "Formulas reconnected: " & done & "."
    If refused > 0 Then message = message & vbLf & "Locked, or refused by Excel: " & refused & _
        ". Unprotect their sheets and try again, or enter them again by hand."
    MsgBox message, vbInformation, Title
End Sub
