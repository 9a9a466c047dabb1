# Tables, their columns, settings and results.

# Stand-ins for DataFrames and CategoricalArrays, with the parts of their interfaces that are used.
module StandIns
struct Frame
    columns::NamedTuple
end
Base.propertynames(frame::Frame) = keys(getfield(frame, :columns))
Base.getproperty(frame::Frame, name::Symbol) = getfield(frame, :columns)[name]

struct Category
    code::Int
    pool::Vector
end
levels(value::Category) = value.pool
Base.print(io::IO, value::Category) = print(io, value.pool[value.code])

struct Metres <: Real
    value::Float64
end
end

@enum Grade poor fair good

cox(data, map = MAP; settings...) = scan(data, map; model = :cox, replicates = 19, settings...)
understood(data; settings...) = Frailscan.intake(data, MAP; settings...)

# A write beyond `bytes` fails, as on a full disk.
function with_file_limit(f, bytes)
    file_size, too_large, ignore = 1, 25, Ptr{Cvoid}(1) # RLIMIT_FSIZE, SIGXFSZ and SIG_IGN
    limits = zeros(Culong, 2)
    ccall(:getrlimit, Cint, (Cint, Ptr{Culong}), file_size, limits)
    ccall(:signal, Ptr{Cvoid}, (Cint, Ptr{Cvoid}), too_large, ignore)
    ccall(:setrlimit, Cint, (Cint, Ptr{Culong}), file_size, Culong[bytes, limits[2]])
    try
        f()
    finally
        ccall(:setrlimit, Cint, (Cint, Ptr{Culong}), file_size, limits)
    end
end

@testset "tables" begin
    result = cox(PATIENTS)

    @testset "every form gives one result" begin
        rows = [(district = IDS[UNIT[i]], time = TIME[i], event = EVENT[i]) for i in 1:160]
        @test result.clusters[1].units == IDS[CORNER]
        @test cox(rows) == cox(Dict(pairs(PATIENTS))) == cox(StandIns.Frame(PATIENTS)) == result
        @test cox(Dict("district" => Symbol.(IDS[UNIT]), "time" => Any[TIME...], "event" => EVENT,
                       "unused" => fill(sin, 160))) == result
    end

    @testset "ids come back as they were given" begin
        ids = 2^60 .+ (1:16)
        found = cox((unit = ids[UNIT], time = TIME, event = EVENT), (unit = ids, x = X, y = Y))
        @test found.clusters[1].units == ids[CORNER]
        @test found.clusters[1].center === ids[1]
        alone = scan((x = X, y = Y, value = CASES); model = :distribution_free, replicates = 0)
        @test alone.clusters[1].units == CORNER
    end

    @testset "missing values" begin
        data = (; PATIENTS..., age = [i == 3 ? missing : i == 5 ? 999 : i % 7 for i in 1:160])
        @test warns(() -> cox(data; covariates = :age), "row 3")
        @test cox(data; covariates = [:age], missing = (age = 999,)).data.rows_used == 158
    end

    @testset "dates and periods" begin
        days = ceil.(Int, 1000 .* TIME)
        from = Date(2001) .+ Day.(1:160)
        dated = (; PATIENTS.district, PATIENTS.event, from, to = DateTime.(from .+ Day.(days)))
        @test understood(dated; start = :from, stop = :to).time == days
        @test maximum(understood(dated; start = :from, stop = :to,
                                 closing_date = Date(2002)).time) < 365
        @test understood((; PATIENTS..., time = Hour.(24 .* days))).time == days
        @test understood((; PATIENTS..., time = fill(Year(2), 160))).time == fill(730.5, 160)
        @test cox(dated; start = :from, stop = :to, horizon = Week(10)).options.horizon == 70
        @test cox((; PATIENTS..., time = Day.(days)); horizon = Year(1)).options.horizon == 365.25
        @test occursin("bare numbers", refusal(() -> cox(PATIENTS; horizon = Year(1))))
        late = (; PATIENTS..., entry = fill(Day(0), 160))
        @test occursin("bare numbers", refusal(() -> cox(late; entry = :entry)))
        @test occursin("`max_radius`", refusal(() -> cox(PATIENTS; max_radius = Day(1))))
        @test occursin("of type Date", refusal(() -> cox((; PATIENTS..., time = from))))
    end

    @testset "categories keep their order" begin
        names(column) =
            collect(keys(understood((; PATIENTS..., z = column); covariates = :z)))[3:end]
        @test names([Grade(i % 3) for i in 1:160]) == ["z=fair", "z=good"]
        pool = [30, 20, 10]
        @test names([StandIns.Category(1 + i % 3, pool) for i in 1:160]) == ["z=20", "z=10"]
        @test occursin("Metres", refusal(() -> names(StandIns.Metres.(1:160))))
    end

    @testset "errors" begin
        @test occursin("replicates", refusal(() -> cox(PATIENTS; replicate = 9)))
        @test occursin("data, row 2",
                       refusal(() -> cox((; PATIENTS..., time = [1; -1; TIME[3:end]]))))
        @test occursin("has 3 rows", refusal(() -> cox((; PATIENTS..., event = [1, 0, 1]))))
        @test occursin("name of a column", refusal(() -> cox(PATIENTS; time = TIME)))
        @test warns(() -> cox(PATIENTS; ellipse_penalty = 1), "has no effect")
    end

    @testset "further tables" begin
        counts = (district = IDS, cases = CASES)
        census = (district = IDS, population = fill(100, 16))
        poisson(; settings...) =
            scan(counts, MAP; model = :poisson, population = census, settings...)
        @test poisson().clusters[1].expected ≈ sum(CASES) * 3 / 16
        @test poisson(windows = Dict("far" => IDS[15:16],
                                     "near" => IDS[1:2])).clusters[1].window == "near"
        @test poisson(shape = :ellipses, ellipses = [(2, 4)]).options.ellipses == ["2:4"]

        design = (size = 10, background = (0.02, 0.02))
        rates = simulate(MAP; table = :life_table, design...)
        excess(life_table) =
            scan(simulate(MAP; design...), MAP; life_table, start = :start, age = :age,
                                  life_table_by = :region, time_unit = :years, frailty = :iid,
                                  replicates = 0)
        halves = [map(column -> column[half.(rates.year)], rates) for half in (isodd, iseven)]
        @test excess(rates).data.hazard == "excess"
        @test excess(halves).fit.expected == excess(rates).fit.expected

        design = (design = :gaussian, fake_cluster = IDS[1:3], fake_effect = 1)
        curves = (rain = simulate(MAP; table = :curves, design...),)
        @test haskey(scan(simulate(MAP; design...), MAP; model = :gaussian, curves).fit.curves,
                     :rain)
    end

    @testset "space and time" begin
        data = (district = repeat(IDS, 4), year = Year.(repeat(2001:2004, inner = 16)),
                cases = [fill(10, 48); CASES])
        cluster = scan(data, MAP; model = :permutation, date = :year, direction = :high).clusters[1]
        @test (cluster.start, cluster.end) == (Date(2004), Date(2004, 12, 31))
    end

    @testset "the result" begin
        @test result.units.id == IDS
        @test findall(isequal(1), result.units.cluster) == CORNER
        @test result.units.observed == result.fit.observed == fill(9, 16)
        @test any(check -> check.name == "left_out" && check.passed, result.checks)
        @test occursin("d1, d2, d5", sprint(show, MIME("text/plain"), result))
        stored = IOBuffer()
        serialize(stored, result)
        @test report(deserialize(seekstart(stored))) == report(deepcopy(result)) == report(result)
        hidden = cox(PATIENTS; suppress = 30)
        @test all(ismissing, hidden.units.observed)
        @test report(hidden; format = :json) == report(result; format = :json, suppress = 30)
    end

    @testset "reports" begin
        mktempdir() do folder
            page = report(result, joinpath(folder, "page.html"); title = "Sixteen districts")
            @test occursin("Sixteen districts", read(page, String))
            @test_throws FrailscanError report(result, page; suppress = -1)
            @test occursin("Sixteen districts", read(page, String))
            @test startswith(read(report(result, joinpath(folder, "a.json")), String), "{")
            @test Frailscan.load(report(result, joinpath(folder, "kept"); format = :saved)) ==
                result
            hidden = report(cox(PATIENTS; suppress = 30), joinpath(folder, "kept"); format = :saved)
            @test all(ismissing, Frailscan.load(hidden).units.observed)
            @test_throws SystemError report(result, joinpath(folder, "none", "page.html"))
            if Sys.islinux()
                @test_throws SystemError with_file_limit(() -> report(result, page), 1000)
                @test occursin("Sixteen districts", read(page, String))
            end
            @test readdir(folder) == ["a.json", "kept", "page.html"]
        end
    end
end
