# Polygons and neighbours.

square(x, y, side = 1) = [(x, y), (x + side, y), (x + side, y + side), (x, y + side)]
neighbors_of(map; settings...) = Frailscan.units(map; settings...).neighbors

@testset "maps" begin
    named = [IDS[list] for list in LISTS]

    @testset "polygons" begin
        rings = square.(X, Y)
        @test neighbors_of(rings; contiguity = :rook) == LISTS
        @test neighbors_of((district = IDS, geometry = [[ring] for ring in rings]);
                           contiguity = :rook) == named
        enclave = Frailscan.units([[square(0, 0, 3), square(1, 1)],
                                   [[square(1, 1)], [square(5, 1)]]])
        @test (enclave.x, enclave.neighbors) == ([1.5, 3.5], [[2], [1]])
        @test Frailscan.units((id = IDS, geometry = tuple.(X, Y))).y == Y
        @test occursin("row 2", refusal(() -> neighbors_of((geometry = [rings[1], missing],))))
        @test occursin("row 2", refusal(() -> neighbors_of([rings[1], rings[2][1:2]])))
    end

    @testset "GeoJSON" begin
        counties = Frailscan.units(joinpath(ROOT, "examples", "data", "north-carolina.geojson"))
        @test "Durham" in counties.neighbors[findfirst(==("Wake"), counties.id)]
        escaped = raw"""["é\u00e9\ud83d\ude00\/\n", -1e2]"""
        @test Frailscan.parse_json(escaped) == ["éé😀/\n", -100]
        @test_throws ArgumentError Frailscan.parse_json("[1, {\"a\": ")
    end

    @testset "neighbours in every form" begin
        from, to = IDS[first.(NEIGHBORS)], IDS[last.(NEIGHBORS)]
        for neighbors in (named, LISTS, Dict(zip(IDS, named)), collect(zip(from, to)), (; from, to),
                          Dict(:from => from, :to => to), [j in list for list in LISTS, j in 1:16])
            @test neighbors_of(MAP; neighbors) == named
        end
    end

    @testset "lists of two are not pairs" begin
        ring = (id = 1:6, x = cos.((1:6) .* pi / 3), y = sin.((1:6) .* pi / 3))
        lists = [[2, 6], [1, 3], [2, 4], [3, 5], [4, 6], [1, 5]]
        @test neighbors_of(ring; neighbors = lists) == lists
        @test neighbors_of(ring; neighbors = [[k, k % 6 + 1] for k in 1:6]) == lists
        one_way = [[k % 6 + 1, (k + 1) % 6 + 1] for k in 1:6]
        @test warns(() -> neighbors_of(ring; neighbors = one_way), "read as pairs")
    end
end
