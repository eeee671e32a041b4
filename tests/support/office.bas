' Serves tests/support/office.py. Each line of a request is a command, with tabs between its fields.
Dim books(2000) As Object

' A byte on the socket says that a request is ready, or its answer. It ends when the socket closes.
Sub Serve(folder, port)
    On Error GoTo Finished
    files = CreateUnoService("com.sun.star.ucb.SimpleFileAccess")
    link = CreateUnoService("com.sun.star.connection.Connector").connect("socket,host=127.0.0.1,port=" & port)
    signal = Array()
    Do While link.read(signal, 1) = 1
        Answer(files, ConvertToURL(folder))
        link.write(signal)
    Loop
Finished:
    StarDesktop.terminate()
End Sub

Function Opened(path)
    Opened = StarDesktop.loadComponentFromURL(ConvertToURL(path), "_blank", 0, Array(Setting("Hidden", True)))
End Function

Sub Answer(files, folder)
    source = CreateUnoService("com.sun.star.io.TextInputStream")
    source.setInputStream(files.openFileRead(folder & "/request"))
    target = CreateUnoService("com.sun.star.io.TextOutputStream")
    target.setOutputStream(files.openFileWrite(folder & "/answer"))
    Do While Not source.isEOF()
        fields = Split(source.readLine(), Chr(9))
        If UBound(fields) < 1 Then Exit Do
        number = CInt(fields(1))
        If fields(0) = "open" Then
            books(number) = Opened(fields(2))
        ElseIf fields(0) = "close" Then
            books(number).close(True)
        ElseIf fields(0) = "manual" Then
            books(number).calculateAll()
            books(number).enableAutomaticCalculation(False)
        ElseIf fields(0) = "save" Then
            books(number).storeToURL(ConvertToURL(fields(2)), Array(Setting("FilterName", fields(3))))
        ElseIf fields(0) = "convert" Then
            book = Opened(fields(2))
            book.storeToURL(ConvertToURL(fields(3)), Array(Setting("FilterName", fields(4))))
            book.close(True)
        ElseIf fields(0) = "calculate" Then
            books(number).calculate()
        ElseIf fields(0) = "read" Then
            WriteOut(target, books(number), fields)
        Else
            cell = books(number).Sheets(CInt(fields(2))).getCellByPosition(CInt(fields(4)), CLng(fields(3)))
            ' As when it is typed by hand, a number does not stay logical after TRUE.
            If books(number).NumberFormats.getByKey(cell.NumberFormat).Type And 1024 Then cell.NumberFormat = 0
            If fields(0) = "number" Then cell.Value = Val(fields(5))
            If fields(0) = "text" Then cell.String = fields(5)
            If fields(0) = "formula" Then cell.Formula = fields(5)
        End If
    Loop
    source.closeInput()
    target.closeOutput()
End Sub

Sub WriteOut(target, book, fields)
    sheet = book.Sheets(CInt(fields(2)))
    firstRow = CLng(fields(3)) : firstColumn = CInt(fields(4))
    rows = sheet.getCellRangeByPosition(firstColumn, firstRow, CInt(fields(6)), CLng(fields(5))).getDataArray()
    For row = 0 To UBound(rows)
        values = rows(row) : records = ""
        For column = 0 To UBound(values)
            value = values(column) : shown = ""
            If VarType(value) = 5 Then
                shown = "n" & Str(value)
            ElseIf VarType(value) <> 8 Then
                shown = "t" & sheet.getCellByPosition(firstColumn + column, firstRow + row).String
            ElseIf value <> "" Then
                shown = "t" & value
            End If
            If shown <> "" Then records = records & fields(2) & Chr(9) & (firstRow + row) & Chr(9) & (firstColumn + column) & Chr(9) & shown & Chr(30)
        Next
        If records <> "" Then target.writeString(records)
    Next
End Sub
