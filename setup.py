"""Builds libfrailscan with make and puts it in the wheel. The rest is in pyproject.toml.

`make wheel` and `make windows` set FRAILSCAN_BUNDLE to a folder with a library that carries its
dependencies, and with their licences. Its files then go into the package instead.
"""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

BUNDLE = os.environ.get("FRAILSCAN_BUNDLE")
LIBRARY = "libfrailscan" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")


def version() -> str:
    header = Path("include/frailscan/version.h").read_text()
    return ".".join(re.findall(r"#define FRAILSCAN_VERSION_(?:MAJOR|MINOR|PATCH) (\d+)", header))


def portable_platform(bundle: Path) -> str:
    """On Linux, PEP 600's tag for a library that needs only glibc, by the newest that it names."""
    if (bundle / "libfrailscan.dll").exists():
        return "win_amd64"
    library = bundle / "libfrailscan.so"
    minor = max(map(int, re.findall(rb"\0GLIBC_2\.(\d+)", library.read_bytes())))
    return f"manylinux_2_{minor}_{platform.machine()}"


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        package = Path(self.build_lib, "frailscan")
        shutil.rmtree(package, ignore_errors=True)  # or modules since removed would be shipped
        super().run()
        shutil.copytree("include/frailscan", package / "include")  # for _headers.py
        if BUNDLE:
            shutil.copytree(BUNDLE, package, dirs_exist_ok=True)
            return
        build = os.environ.get("FRAILSCAN_BUILD", "build")
        subprocess.run([os.environ.get("MAKE", "make"), f"-j{os.cpu_count() or 1}", "library",
                        f"BUILD={build}"], check=True)
        if self.editable_mode:
            package = Path(self.get_package_dir("frailscan"))
        shutil.copy(Path(build, LIBRARY), package)


class BinaryDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class PlatformWheel(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        """The library ties the wheel to a platform, but ctypes to no one version of Python."""
        if BUNDLE:
            return "py3", "none", portable_platform(Path(BUNDLE))
        return "py3", "none", super().get_tag()[2]


setup(version=version(), distclass=BinaryDistribution,
      license="MIT AND LGPL-2.1-or-later AND BSD-3-Clause" if BUNDLE else "MIT",
      cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": PlatformWheel})
