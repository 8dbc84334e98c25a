"""Stands in for the C or C++ compiler, and makes Emscripten side modules. Usage: cc.py emcc|em++ HEADERS ARGUMENT..."""

import os
import sys
import sysconfig

NATIVE_ONLY = {"-pthread", "-lm", "-ldl", "-lz", "-Werror", "-Wl,-O1", "-Wl,--as-needed", "-Wl,--no-undefined"}
NATIVE_ONLY |= {"-Wl,--allow-shlib-undefined", "-Wl,--start-group", "-Wl,--end-group"}
NATIVE_PREFIXES = ("-flto", "-march", "-mtune", "-B", "-Wl,-rpath", "-Wl,--version-script", f"-L{sys.prefix}")
PYODIDE_ABI = ["-fPIC", "-fwasm-exceptions", "-sSUPPORT_LONGJMP=wasm"]
SIDE_MODULE = "-sSIDE_MODULE=2"

tool, headers, *given = sys.argv[1:]
replaced = {f"-I{sysconfig.get_path('include')}": f"-I{headers}", "-shared": SIDE_MODULE, "-O3": "-O2"}
words = [replaced.get(word, word) for word in given if word not in NATIVE_ONLY and not word.startswith(NATIVE_PREFIXES)]
if SIDE_MODULE in words:
    module = os.path.basename(words[words.index("-o") + 1]).split(".")[0]
    words += [f"-sEXPORTED_FUNCTIONS=_PyInit_{module}", "-O1", "-g0", "-Wl,--strip-debug"]
elif not {"-c", "-E", "-S", "--version", "-v"} & set(words):
    # Meson's probes would otherwise build all of libc++.
    words.append("-sSIDE_MODULE=1")
os.execvp(tool, [tool, *words, *PYODIDE_ABI, "-Wno-c++11-narrowing", "-Wno-unused-command-line-argument"])
