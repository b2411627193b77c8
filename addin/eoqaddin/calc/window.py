"""Runs inside Calc's own Python: the dialogs of the menu's commands."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Any

import uno
from com.sun.star.awt import MessageBoxButtons, MessageBoxResults

_TITLE = "eoqcore"
_OK, _CANCEL = 1, 2


class Window:
    """The window in which a command was chosen."""

    def __init__(self, context: Any) -> None:
        self._context = context
        self.desktop = self.create("com.sun.star.frame.Desktop")
        self.frame = self.desktop.getCurrentFrame()
        self.document = self.frame.Controller.Model
        self._toolkit = self.create("com.sun.star.awt.Toolkit")

    def create(self, service: str) -> Any:
        return self._context.ServiceManager.createInstanceWithContext(service, self._context)

    def tell(self, text: str, *, is_warning: bool = False) -> None:
        self._box("WARNINGBOX" if is_warning else "INFOBOX", MessageBoxButtons.BUTTONS_OK, text)

    def agrees(self, text: str) -> bool:
        answer = self._box("QUERYBOX", MessageBoxButtons.BUTTONS_YES_NO, text)
        return bool(answer == MessageBoxResults.YES)

    def chosen_folder(self) -> str | None:
        picker = self.create("com.sun.star.ui.dialogs.FolderPicker")
        picker.setTitle("Choose the folder that holds your files")
        return path_of(picker.getDirectory()) if picker.execute() else None

    def typed(self, question: str) -> str | None:
        model = self.create("com.sun.star.awt.UnoControlDialogModel")
        model.Title, model.Width, model.Height = _TITLE, 240, 78
        model.PositionX, model.PositionY = 120, 90
        parts: tuple[tuple[str, tuple[int, ...], dict[str, object]], ...] = (
            ("FixedText", (8, 6, 224, 28), {"Label": question, "MultiLine": True}),
            ("Edit", (8, 36, 224, 14), {}),
            ("Button", (126, 58, 50, 14), {"PushButtonType": _OK, "DefaultButton": True}),
            ("Button", (182, 58, 50, 14), {"PushButtonType": _CANCEL}),
        )
        for number, (kind, place, settings) in enumerate(parts):
            part = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
            part.PositionX, part.PositionY, part.Width, part.Height = place
            for name, value in settings.items():
                setattr(part, name, value)
            model.insertByName(kind if kind == "Edit" else str(number), part)
        dialog = self.create("com.sun.star.awt.UnoControlDialog")
        dialog.setModel(model)
        dialog.createPeer(self._toolkit, self.frame.ContainerWindow)
        text = dialog.getControl("Edit").Text if dialog.execute() else None
        dialog.dispose()
        return text

    @contextlib.contextmanager
    def busy(self) -> Iterator[Any]:
        """Gives a function that lets Calc repaint. Meanwhile the window takes no input."""
        indicator, window = self.frame.createStatusIndicator(), self.frame.ContainerWindow
        indicator.start("eoqcore is working...", 0)
        window.setEnable(False)
        try:
            yield self._toolkit.reschedule
        finally:
            window.setEnable(True)
            indicator.end()

    def _box(self, kind: str, buttons: int, text: str) -> Any:
        look = uno.Enum("com.sun.star.awt.MessageBoxType", kind)
        parent = self.desktop.getCurrentFrame().ContainerWindow
        return self._toolkit.createMessageBox(parent, look, buttons, _TITLE, text).execute()


def path_of(address: str) -> str:
    """A file's path. A file on a server keeps its address."""
    return str(uno.fileUrlToSystemPath(address)) if address.startswith("file:") else address
