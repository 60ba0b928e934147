"""An X server of the test's own, and a user's keyboard on it."""

import os
import subprocess
import time
from contextlib import contextmanager

_PATIENCE = 120


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def virtual_desktop():
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x900x24"]
    with running([*command, "-noreset"], stdout=subprocess.PIPE, text=True) as server:
        yield Desktop(f":{int(server.stdout.readline())}")


def eventually(find, what):
    end = time.monotonic() + _PATIENCE
    while not (found := find()):
        assert time.monotonic() < end, f"{what} never came"
        time.sleep(0.1)
    return found


class Desktop:
    def __init__(self, display):
        self.display = display

    def run(self, *command):
        variables = os.environ | {"DISPLAY": self.display}
        return subprocess.run(command, env=variables, capture_output=True, text=True).stdout

    def focus(self, title):
        """Wait for a window. With no window manager, nothing else gives it the keyboard."""
        search = ("xdotool", "search", "--onlyvisible", "--name", title)
        window = eventually(lambda: self.run(*search).split(), f"the window {title!r}")[0]
        self.run("xdotool", "windowfocus", "--sync", window, "sleep", "1")
        return window

    def press(self, *keys):
        self.run("xdotool", "key", "--delay", "400", *keys)

    def enter(self, text):
        self.run("xdotool", "type", text)
        self.press("Return")
