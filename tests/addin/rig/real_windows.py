"""For Windows Python only: the interpreted VBA's calls, passed on to Windows, xlwings' DLL and COM."""

import ctypes
import os
from ctypes import wintypes

import numpy as np
import pythoncom
from pyopenvba.interpreter import VBAArray, VBAInt, VBAObject, method
from win32com.client import VARIANT, Dispatch

from tests.addin.rig import excel as rig
from tests.addin.rig.server import ComError


class _Variant(ctypes.Structure):
    _fields_ = [("kind", wintypes.WORD), ("value", ctypes.c_void_p), ("record", ctypes.c_void_p)]


def _as_vba_sends(value):
    """pywin32 cannot send an error cell, so that goes as the code number that it would arrive as."""
    return VARIANT(pythoncom.VT_EMPTY, None) if value is None else value


class _Server:
    def __init__(self, address):
        self.python = Dispatch(pythoncom.ObjectFromAddress(address, pythoncom.IID_IDispatch))

    def call_udf(self, module, name, arguments):
        # Each is wrapped, or pywin32 would merge ranges of one size into a single array.
        sent = [
            VARIANT(
                pythoncom.VT_ARRAY | pythoncom.VT_VARIANT, [list(map(_as_vba_sends, row)) for row in given]
            )
            if isinstance(given, tuple)
            else _as_vba_sends(given)
            for given in arguments
        ]
        try:
            answer = self.python.CallUDF(module, name, sent)
        except pythoncom.com_error as error:
            raise ComError(str(error)) from None
        return np.array(answer, dtype=object).tolist() if isinstance(answer, tuple) else answer


class Windows(VBAObject):
    """What the add-in declares from kernel32 and from xlwings' DLL."""

    @method
    def Current(self):
        return os.getcwd()

    @method
    def Enter(self, folder):
        return VBAInt(ctypes.windll.kernel32.SetCurrentDirectoryW(folder), "Long")

    @method
    def Attributes(self, file):
        return VBAInt(ctypes.windll.kernel32.GetFileAttributesW(file), "Long")

    @method
    def Load(self, file):
        self.dll = ctypes.WinDLL(file)
        return VBAInt(1, "Long")

    @method
    def Activate(self, command):
        outcome = _Variant()
        if self.dll.XLPyDLLActivateAuto(ctypes.byref(outcome), command.encode("mbcs"), 1):
            return VBAArray([(0, 0)], items=[ctypes.wstring_at(outcome.value)])
        assert outcome.kind == pythoncom.VT_DISPATCH
        return VBAArray([(0, 0)], items=[rig.Dispatch(_Server(outcome.value))])
