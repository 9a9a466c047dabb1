# Simulation, progress, interruption and threads.

const COUNTS = (district = IDS, cases = CASES, population = fill(100, 16))
endless(progress) =
    scan(COUNTS, MAP; model = :poisson, replicates = 20_000_000, threads = 1, progress)

@testset "jobs" begin
    @testset "simulation" begin
        drawn = simulate(MAP; sizes = 1:16, normal_covariate = (age = 0.3,), seed = 4)
        @test keys(drawn) == (:unit, :time, :event, :age)
        @test [count(==(id), drawn.unit) for id in IDS] == 1:16
    end

    @testset "power" begin
        study = power(MAP; model = :exponential, cluster = IDS[CORNER], effect = 1, data_sets = 8,
                      replicates = 19, level = 0.1)
        @test study.rejection_rate == count(<=(0.1), study.outcomes.p_value) / 8
        @test study.rejection_rate_ci[1] < study.rejection_rate <= study.rejection_rate_ci[2]
        @test haskey(power(MAP; frailty = :iid, data_sets = 1, replicates = 19), :published)
    end

    @testset "an exception in the callback ends the scan" begin
        give_up(stage, done, total) = done > 0 && throw(DomainError(done))
        @test_throws DomainError endless(give_up)
    end

    Sys.iswindows() || @testset "Ctrl-C" begin
        Base.exit_on_sigint(false)
        senders = []
        press(_...) = isempty(senders) &&
                      push!(senders, run(`sh -c "sleep 0.2; kill -INT $(getpid())"`; wait = false))
        @test_throws InterruptException endless(press)
        Base.exit_on_sigint(!isinteractive())
        @test scan(COUNTS, MAP; model = :poisson).clusters[1].significant
    end

    # If collections waited for the scan's thread to run Julia's code, each would see a callback.
    Threads.nthreads() > 1 && @testset "other threads collect garbage during a scan" begin
        calls, is_done = Threads.Atomic{Int}(0), Threads.Atomic{Bool}(false)
        progress(stage, done, total) =
            is_done[] ? error("done") : done > 0 && Threads.atomic_add!(calls, 1)
        task = Threads.@spawn refusal(() -> endless(progress))
        while calls[] == 0 && !istaskdone(task)
            GC.safepoint()
            Libc.systemsleep(0.01)
        end
        calls_during() = (before = calls[]; GC.gc(false); calls[] - before)
        @test any(_ -> calls_during() == 0 && calls_during() == 0, 1:50)
        is_done[] = true
        @test fetch(task) == "done"
    end
end
