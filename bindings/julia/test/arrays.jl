# The interface of bare arrays.

grid() = Graph(X, Y; neighbors = NEIGHBORS)

@testset "arrays" begin
    @testset "survival model $name" for name in (:frailty, :exponential, :weibull, :log_weibull,
                                                 :generalized, :cox)
        result = scan(grid(), Model(name, Survival(UNIT, TIME, EVENT)); replicates = 99)
        cluster = result.clusters[1]
        @test cluster.units == CORNER
        @test cluster.direction == :high
        @test (cluster.individuals, cluster.events) == (30, 27)
        @test cluster.significant
        @test isnan(cluster.p_calibrated) == (name != :frailty)
        @test length(result.fit.maxima) == 99
    end

    @testset "areal model $name" for name in (:gaussian, :distribution_free, :sar,
                                              :sar_distribution_free, :poisson, :bernoulli)
        population = name in (:poisson, :bernoulli) ? fill(100, 16) : nothing
        settings = name in (:sar, :sar_distribution_free) ? (graph = grid(),) : NamedTuple()
        model = Model(name, Areal(CASES; population = population); settings...)
        @test scan(grid(), model; replicates = 99).clusters[1].units == CORNER
    end

    @testset "count model $name" for name in (:poisson_frailty, :bernoulli_frailty)
        model = Model(name, Areal(CASES; population = fill(100, 16)); frailty = :iid)
        cluster = scan(grid(), model; replicates = 19).clusters[1]
        @test cluster.units == CORNER
        @test !isnan(cluster.p_calibrated)
    end

    @testset "the exponential statistic" begin
        inside = [unit in CORNER for unit in UNIT]
        term(rows) = sum(EVENT[rows]) * log(sum(EVENT[rows]) / sum(TIME[rows]))
        result = scan(grid(), Model(:exponential, Survival(UNIT, TIME, EVENT)); replicates = 0)
        expected = term(inside) + term(.!inside) - term(1:length(UNIT))
        @test isapprox(result.clusters[1].statistic, expected)
    end

    @testset "covariates and options" begin
        patients = Survival(UNIT, TIME, EVENT; covariates = (age = [i % 7 for i in 1:160],))
        result = scan(grid(), Model(:cox, patients); replicates = 19, seed = 2, threads = 1,
                      direction = :low, max_units = 2, max_clusters = 3)
        @test [each.covariate for each in result.coefficients] == ["age"]
        @test length(result.clusters) == 3
        @test all(each -> each.direction == :low && length(each.units) <= 2, result.clusters)
    end

    @testset "a model outlives its data" begin
        patients = Survival(UNIT, TIME, EVENT)
        model = Model(:exponential, patients)
        finalize(patients.handle)
        GC.gc()
        @test patients.handle.ptr == C_NULL
        @test scan(grid(), model; replicates = 0).clusters[1].units == CORNER
    end

    @testset "errors" begin
        failure = try
            Survival([1, 2], [1.0, -1.0], [1, 1])
        catch caught
            caught
        end
        @test failure isa FrailscanError
        @test (failure.status, failure.index) == (:bad_data, 2)
        patients = Survival(UNIT, TIME, EVENT)
        @test_throws FrailscanError Survival([1, 2], [1.0, 2.0], [1, 2])
        @test_throws DimensionMismatch Survival([1, 2], [1.0], [1, 1])
        @test_throws ArgumentError Model(:poisson, patients)
        @test_throws ArgumentError scan(grid(), Model(:cox, patients); suppress = 5)
        @test_throws FrailscanError Model(:gaussian, Areal(CASES; population = CASES))
        @test_throws ArgumentError scan(grid(), Model(:cox, patients); replicate = 9)
    end

    @testset "a copy outlives its original" begin
        copied = deepcopy((grid(), Model(:poisson, Areal(CASES; population = fill(100, 16)))))
        GC.gc()
        others = [Graph(3 .* X[1:8], Y[1:8]) for _ in 1:20]
        @test scan(copied...; replicates = 0).clusters[1].units == CORNER
    end

    @testset "lists of neighbours" begin
        pairs(graph) = scan(graph, Model(:gaussian, Areal(CASES)); replicates = 0).details.map.pairs
        @test pairs(Graph(X, Y; neighbors = LISTS)) ==
            pairs(Graph(X, Y; neighbors = collect.(NEIGHBORS))) == 24
        @test_throws ArgumentError Graph(X, Y; neighbors = [[2, 3, 4], [1, 3, 4]])
    end

    @testset "warnings" begin
        @test warns(() -> Graph(10.1 .+ 0.13 .* X, 60.2 .+ 0.11 .* Y), "degrees")
        model = Model(:frailty, Survival(UNIT, TIME, EVENT))
        @test warns(() -> scan(Graph(X, Y; neighbors = [(1, 2)]), model; replicates = 0),
                    "no neighbour")
    end

    @testset "what the setters took" begin
        model = Model(:gaussian, Areal(CASES; covariates = (value = X .* Y, unit = X)))
        result = scan(grid(), model; replicates = 0, max_units = 0,
                      memory_limit = 2^30, seed = typemax(UInt64), early_stop = 0)
        @test [each.covariate for each in result.coefficients] == ["value", "unit"]
        never = Model(:frailty, Survival(UNIT, TIME, EVENT); threshold = Inf, calibrate = false)
        @test !scan(grid(), never; replicates = 0).fit.kept_window
        lone = Model(:poisson, Areal(5 .* in.(1:16, Ref(CORNER)); population = fill(100, 16)))
        @test scan(grid(), lone; replicates = 0).clusters[1].relative_risk == Inf
    end

    @testset "a SAR model weighs its own graph" begin
        for nearest in (nothing, 3)
            graph = grid()
            model = Model(:sar, Areal(CASES); graph, nearest)
            @test scan(Graph(X, Y), model; replicates = 0).fit.moran ==
                  scan(graph, model; replicates = 0).fit.moran
        end
    end
end
