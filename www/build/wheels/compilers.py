"""Installs Emscripten and a Python of Pyodide's version from conda-forge. Usage: compilers.py FOLDER"""

import asyncio
import sys

import rattler
from pins import CORE


async def install(folder: str) -> None:
    machine = rattler.VirtualPackage.detect()
    packages = await rattler.solve(["conda-forge"], CORE["compilers"], virtual_packages=machine)
    await rattler.install(packages, folder, show_progress=False, execute_link_scripts=True)


asyncio.run(install(sys.argv[1]))
