using Dates
using Frailscan
using Logging
using Serialization
using Test

const ROOT = joinpath(@__DIR__, "..", "..", "..")

# A 4 x 4 grid with 10 patients a unit. Times are spread alike in every unit, but 20 times shorter
# in the corner.
const X = [(k - 1) % 4 for k in 1:16]
const Y = [div(k - 1, 4) for k in 1:16]
const LISTS = [[j for j in 1:16 if abs(X[i] - X[j]) + abs(Y[i] - Y[j]) == 1] for i in 1:16]
const NEIGHBORS = [(i, j) for i in 1:16 for j in LISTS[i] if j < i]
const CORNER = [1, 2, 5]
const UNIT = [k for k in 1:16 for i in 1:10]
const TIME = [-log((i - k / 17) / 10) / (k in CORNER ? 20 : 1) for k in 1:16 for i in 1:10]
const EVENT = [i != 4 for k in 1:16 for i in 1:10]
const CASES = [(k in CORNER ? 40 : 10) + k % 3 for k in 1:16]

const IDS = ["d$k" for k in 1:16]
const MAP = (district = IDS, x = X, y = Y)
const PATIENTS = (district = IDS[UNIT], time = TIME, event = EVENT)

function warnings_of(f)
    logger = Test.TestLogger()
    with_logger(f, logger)
    return [record.message for record in logger.logs]
end

warns(f, part) = any(text -> occursin(part, text), warnings_of(f))

function refusal(f)
    try
        f()
    catch failure
        return sprint(showerror, failure)
    end
    return "not refused"
end

with_logger(NullLogger()) do
    @testset "Frailscan" begin
        foreach(include,
                isempty(ARGS) ? ["arrays.jl", "tables.jl", "maps.jl", "jobs.jl", "cases.jl"] : ARGS)
    end
end

# The example, in a module of its own.
module Example
isempty(ARGS) && include(joinpath(@__DIR__, "..", "examples", "frailty.jl"))
end
