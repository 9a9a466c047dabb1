# A small scan while the package is precompiled saves each session seconds of compiling.

function rehearse()
    map = (unit = ["a", "b", "c", "d"], x = [0.0, 1.0, 2.0, 3.0], y = [0, 0, 0, 0])
    data = (unit = repeat(map.unit, 10), time = sqrt.(1:40), event = trues(40), age = sin.(1:40))
    result = scan(data, map; covariates = [:age], neighbors = [("a", "b"), ("b", "c"), ("c", "d")],
                  model = :frailty, replicates = 19, threads = 1)
    return sprint(show, MIME("text/plain"), result)
end

if ccall(:jl_generating_output, Cint, ()) == 1
    try
        load_library()
        Base.CoreLogging.with_logger(rehearse, Base.CoreLogging.NullLogger())
    catch
        # The library may be installed later, and loading the package says so if it is not.
    end
    empty!(CATALOGUE)
end
