# Finds and loads the C library.

const LIBRARY_NAME =
    Sys.iswindows() ? "libfrailscan.dll" : Sys.isapple() ? "libfrailscan.0.dylib" : "libfrailscan.so.0"

# What every ccall names. It is set as the package is loaded, and not as it is precompiled.
libfrailscan = LIBRARY_NAME

function load_library()
    chosen = get(ENV, "FRAILSCAN_LIBRARY", "")
    # macOS's loader looks in neither make's default prefix nor Homebrew's.
    folders = Sys.isapple() ? ["", "/usr/local/lib", "/opt/homebrew/lib"] : [""]
    paths = isempty(chosen) ? joinpath.(folders, LIBRARY_NAME) : [chosen]
    found = findfirst(path -> Libdl.dlopen(path; throw_error = false) !== nothing, paths)
    global libfrailscan = paths[something(found, 1)]
    try
        Libdl.dlopen(libfrailscan)
    catch cause
        error("$(sprint(showerror, cause))\nInstall libfrailscan, or put the path of " *
              "$LIBRARY_NAME in the environment variable FRAILSCAN_LIBRARY.")
    end
    return nothing
end
