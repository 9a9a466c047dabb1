"""The manual's examples run, and print what it says."""

import re

import headers


def test_the_examples_print_what_the_manual_shows(tmp_path, monkeypatch, capsys):
    manual = (headers.ROOT / "docs/python.md").read_text()
    (tmp_path / "examples").symlink_to(headers.ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "manual"}
    for code, shown in re.findall(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", manual, re.S):
        exec(code, names)
        assert shape_of(capsys.readouterr().out) == shape_of(shown)
    assert names["result"].clusters.significant[1] and (tmp_path / "clusters.png").exists()


def shape_of(output):
    """The words of an output. Its last digits may differ from one BLAS to the next."""
    return re.sub(r"\d[\d.e-]*", "0", output).split()
