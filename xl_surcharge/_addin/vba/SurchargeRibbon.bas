' The ribbon's buttons. Nothing here runs before one is pressed, and no other module refers to this one.
' It is one procedure because a cell can call any that takes only text or numbers.
Option Explicit

Private Const IN_PYTHON As String = "xl_surcharge._cli.ribbon"
Private Const AS_THE_TRUST_CENTER_SAYS As Long = 2

Public Sub SurchargeButton(control As IRibbonControl)
    Dim connection As Variant, server As Object, book As Object, other As Object
    Dim picked As Variant, walls As String, unsaved As String, original As String, copied As String
    Dim answer As Variant, position As Long, security As Long
    On Error GoTo failed
    security = Application.AutomationSecurity
    If control.Tag = "workbook" Then
        Set book = ActiveWorkbook
        If book Is Nothing Then Err.Raise 5, , "Open a workbook, and enable editing, first."
    End If
    If control.ID = "bind" Then
        picked = Application.GetOpenFilename("Calc packages,*.xlsx;*.xlsm", 1, "Walls to bind with this one", , True)
        If Not IsArray(picked) Then Exit Sub
        walls = Join(picked, "|")
        For Each other In Workbooks
            If Not other.Saved Then unsaved = unsaved & "|" & other.Name
        Next
    End If

    Application.StatusBar = "Surcharge is working..."
    connection = SurchargeConnection()
    If connection(1) <> "" Then Err.Raise 5, , "Python did not answer. " & connection(1) & " Run: xl-surcharge addin doctor"
    Set server = connection(0)
    If Not book Is Nothing Then
        original = book.FullName
        copied = server.CallUDF(IN_PYTHON, "place_for_copy", Array(book.Name))
        book.SaveCopyAs copied
    End If
    answer = server.CallUDF(IN_PYTHON, "press", _
        Array(control.ID, Application.DefaultFilePath, original, copied, walls, unsaved))

    MsgBox answer(0), IIf(answer(1), vbInformation, vbExclamation), "Surcharge"
    ' Otherwise Excel runs the macros of a workbook that a macro opens, and does not ask.
    Application.AutomationSecurity = AS_THE_TRUST_CENTER_SAYS
    For position = 2 To UBound(answer)
        Workbooks.Open answer(position)
    Next
    GoTo restore
failed:
    ' A message box cuts a long text, and a fault in Python has its cause at the end.
    MsgBox Right$(Err.Description, 900), vbExclamation, "Surcharge"
restore:
    Application.AutomationSecurity = security
    Application.StatusBar = False
End Sub
