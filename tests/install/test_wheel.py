"""The wheel that carries its libraries: run by `make test-wheel`."""

import importlib.util
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("FRAILSCAN_BUILD", "build"))
MODULES = ["numpy", "scipy", "pandas", "dateutil", "pytz", "six"]
TIME_ZONES = Path("/usr/share/zoneinfo")

# Runs the statements of its arguments in turn.
SCRIPT = """
import json, sys

def scipy():
    import numpy, scipy.linalg, scipy.sparse.linalg
    matrix = numpy.eye(300) + 1
    assert numpy.allclose(scipy.linalg.solve(matrix, matrix @ numpy.arange(300)), numpy.arange(300))

def scan():
    import frailscan as fs
    line = fs.Map(id=range(12), x=range(12), y=[0] * 12, neighbors=[(i, i + 1) for i in range(11)])
    patients = fs.simulate(fs.Design(line, size=30, cluster=[3, 4, 5], effect=2))
    first = fs.scan(patients, line, replicates=99).clusters.loc[1]
    print(json.dumps([*first.units, first.p_calibrated, first.statistic]))

for step in sys.argv[1:]:
    exec(step)
"""

ORDERS = [["scipy()", "scan()", "scipy()"], ["scan()", "scipy()", "scan()"]]


def output(*command, **variables):
    return subprocess.check_output([str(word) for word in command], text=True,
                                   env={"PATH": os.environ["PATH"], **variables})


def scans(*python, steps, **variables):
    return [json.loads(line) for line in
            output(*python, "-c", SCRIPT, *steps, **variables).splitlines()]


@pytest.fixture(scope="module")
def wheel():
    [built] = (BUILD / "dist").glob("frailscan-*-py3-none-manylinux_*.whl")
    return built


@pytest.fixture(scope="module")
def site(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    output(sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps",
           "--no-cache-dir", "--root-user-action=ignore", "--target", folder, wheel)
    return folder


@pytest.fixture(scope="module")
def expected(site):
    """From the library that links the machine's own CHOLMOD and BLAS."""
    [found] = scans(sys.executable, steps=["scan()"], PYTHONPATH=site,
                    FRAILSCAN_LIBRARY=BUILD / "libfrailscan.so")
    assert found[:-2] == [3, 4, 5] and found[-2] <= 0.05
    return pytest.approx(found, rel=1e-9)


def link_or_copy(source, target):
    Path(target).parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(Path(source).resolve(), target)
    except OSError:
        shutil.copy2(source, target)


@pytest.fixture(scope="module")
def bare_root(site, tmp_path_factory):
    """Python, SciPy, pandas and what they load, with the reference BLAS; and then the wheel."""
    root = tmp_path_factory.mktemp("root")
    specs = [importlib.util.find_spec(name) for name in MODULES]
    parts = [Path((spec.submodule_search_locations or [spec.origin])[0]) for spec in specs]
    for part in [Path(sys.executable), Path(sysconfig.get_path("stdlib")), TIME_ZONES, *parts]:
        if part.is_dir():
            shutil.copytree(part, f"{root}{part}", symlinks=True, copy_function=link_or_copy,
                            ignore=shutil.ignore_patterns("tests", "config-*"))
        else:
            link_or_copy(part, f"{root}{part}")
    libraries = f"/usr/lib/{sysconfig.get_config_var('MULTIARCH')}"
    loaded = output("ldd", sys.executable, *root.rglob("*.so"),
                    LD_LIBRARY_PATH=f"{libraries}/blas:{libraries}/lapack")
    for path in set(re.findall(r"(/\S+) \(0x", loaded)):
        link_or_copy(path, f"{root}{path}" if "/ld-" in path else root / "lib" / Path(path).name)
    shutil.copytree(site, root / "site")
    assert not [path for path in root.rglob("*.so*") if re.search("cholmod|openblas", path.name)]
    return root


@pytest.mark.parametrize("steps", ORDERS, ids=["SciPy first", "SciPy second"])
def test_it_scans_in_a_root_without_cholmod_or_openblas(bare_root, expected, steps):
    as_root = [] if os.geteuid() == 0 else ["unshare", "--map-root-user"]
    chroot = shutil.which("chroot", path=f"{os.environ['PATH']}:/usr/sbin")
    found = scans(*as_root, chroot, bare_root, sys.executable, steps=steps, PYTHONPATH="/site")
    assert found == [expected] * steps.count("scan()")


@pytest.mark.parametrize("steps", ORDERS, ids=["SciPy first", "SciPy second"])
def test_it_scans_beside_another_openblas_whose_names_are_global(site, expected, steps):
    share_names = "import os; sys.setdlopenflags(os.RTLD_GLOBAL | os.RTLD_NOW)"
    found = scans(sys.executable, steps=[share_names, *steps], PYTHONPATH=site)
    assert found == [expected] * steps.count("scan()")


def test_it_shares_no_name_and_starts_no_thread(site):
    library = site / "frailscan/libfrailscan.so"
    names = output("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
    assert [name for name in names if not name.lower().startswith("frailscan_")] == []
    needed = re.findall(r"NEEDED +(\S+)", output("objdump", "-p", library))
    assert [name for name in needed if not re.match(r"lib(c|m|pthread)\.so|ld-", name)] == []
    load = f"import ctypes, os; ctypes.CDLL('{library}')"
    threads = output(sys.executable, "-c", f"{load}; print(*os.listdir('/proc/self/task'))")
    assert len(threads.split()) == 1


def test_it_carries_the_licences(wheel):
    with zipfile.ZipFile(wheel) as archive:
        notice = archive.read("frailscan/licenses/NOTICE").decode()
        named = set(re.findall(r"\w+\.copyright|LGPL-2\.1", notice))
        assert len(named) == 3 and "    suitesparse=" in notice
        assert all(archive.read(f"frailscan/licenses/{name}") for name in named)
        [metadata] = [name for name in archive.namelist() if name.endswith("/METADATA")]
        assert re.search("^License: .*LGPL", archive.read(metadata).decode(), re.MULTILINE)
