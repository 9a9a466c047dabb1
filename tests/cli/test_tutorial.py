"""The tutorial shows what its commands print. UPDATE_TUTORIAL=1 rewrites that, after a change."""

import os
import re
import subprocess

SESSION = re.compile(r"```console\n\$ ((?:[^\n]*\\\n)*[^\n]*\n)(.*?)```", re.S)


def test_tutorial_shows_real_output(frailscan, root, reference):
    def run_again(session):
        path = f"{frailscan.path.parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(session[1], shell=True, capture_output=True, text=True, check=True,
                              env={**os.environ, "PATH": path})
        assert done.stderr == ""
        return f"```console\n$ {session[1]}{done.stdout}```"

    for name in ("patients.csv", "nwengland.bnd"):
        os.symlink(reference / "leuksurv" / name, name)
    tutorial = root / "docs/tutorial.md"
    fresh, sessions = SESSION.subn(run_again, tutorial.read_text())
    if os.environ.get("UPDATE_TUTORIAL"):
        tutorial.write_text(fresh)
    assert sessions > 0 and fresh == tutorial.read_text()
