namespace Leeway.Cli.Tests.Schemas;

/// <summary>Small studies that have every key between them. They load in <c>examples</c>, and are never solved.</summary>
internal static class EveryKey
{
    public const string Thermo = """
        Soot
         0 test   C   1.00    0.00    0.00    0.00    0.00 1   12.0107000          0.000
            298.150      0.0000  0.0  0.0  0.0  0.0  0.0  0.0  0.0  0.0            0.000

        """;

    private const string Rotor = """
        blades = 2
        geometry = "propeller/blade.txt"
        polar = "propeller/polar.csv"
        inputs.advance_ratio = 1
        inputs.pitch = 0
        inputs.twist_1 = 0
        inputs.twist_2 = 0
        inputs.twist_3 = 0
        inputs.twist_4 = 0
        inputs.twist_5 = 0
        inputs.twist_6 = 0
        inputs.twist_7 = 0
        inputs.twist_8 = 0
        inputs.twist = [0]
        each = "k in 1..2"
        """;

    /// <param name="thermo">The path of a file that holds <see cref="Thermo"/>.</param>
    public static string[] Studies(string thermo) =>
    [
        "format = 1\ntitle = 'A'\nminimize = 'x'\non = 'local'\nallow_unstable_loops = true",
        "maximize = 'x'\nvariables = { x = 0.5, y = 0.5 }\nmixtures.m = ['x', 'y']",
        "variables.x = { start = 1, min = 0, max = 2, unit = 'm', enabled = true, size = 2, step = 0.1, weight = 2 }",
        """
        tables.bolts = "bolted-cover/bolts.csv"
        solve = { max_nodes = 9, exhaustive = true }
        [variables]
        a = { start = 1, integer = true, relax = true }
        b = { start = 1, values = [1, 2] }
        c = { start = 1, increment = 0.5 }
        d = { start = 1, min = 1, max = 9, series = "E6" }
        e = { start = "M8 8.8", table = "bolts" }
        """,
        "parameters = { k = 1, list = [1, 2] }\ndefine = { a = 'k', b = { size = 2, formula = 'i' } }",
        "tables = { a = 'propeller/polar.csv', b = { file = 'propeller/polar.csv', decimal = '.' } }",
        "tables.c = { file = '../tests/Leeway.Cli.Tests/Schemas/table.xlsx', sheet = 'Curves' }",
        "constraints.c = { rule = 'i <= 2', tolerance = 0.1, enabled = true, each = 'i in 1..2', weight = 2 }",
        """
        fit.f = { model = "i", measured = 1, each = "i in 1..2", sigma = 1, robust = "huber", against = "i" }
        leeway.confidence = 0.9
        """,
        """
        parameters = { a = 1, b = 1, c = 1 }
        scatter = { a = { within = 1 }, b = { sd = 1, distribution = "gumbel", correlation.c = 0.5 }, c = { cov = 0.1 } }
        constraints.c = { rule = "a <= 2", reliability = 0.9 }
        solve.objective = "mean"
        """,
        "slurm = { partition = 'a', time = '1:00:00', cores = 2, options = ['--account=a'], max_jobs = 9, file_wait = 9 }",
        "variables = { x = 1, y = 1 }\nleeway.box = { x = { weight = 2 }, y = { tolerance = 0.1 } }",
        "leeway = { loss = '2%', depth = 'none', axes = 'raw', variables = ['x'] }",
        "solve = { method = 'sqp', max_evaluations = 9, starts = 2, variable-metric = { update = 'bfgs', penalty = 9 } }",
        """
        [solve.targeting]
        select_iterations = 9
        optimize_iterations = 9
        start_optimizing = true
        other_guesses = 0
        refine = false
        update_partials = false
        objective_weight = 2
        """,
        """
        [solve.one-shot]
        rotation = "chord"
        units = "raw"
        interval = 9
        chord = 1
        growth = 1.5
        shrinkage = 0.5
        perturbation = 0.1
        first_step = [0.1]
        max_step = [0.2]
        damping = false
        tolerance = 0.1
        max_iterations = 9
        history_interval = 9
        check = true
        measure_analysis = true
        save = "a"
        restart = "a"
        """,
        """
        [solve.multilevel]
        cumulative = "squared"
        decrements = 2
        equalities = "relaxed"
        curvature = false
        asynchronous = true
        move_limit = 0.1
        tolerance = 0.1
        max_cycles = 9
        """,
        """
        [subsystems.s]
        each = "k in 1..2"
        method = "sqp"
        variables.x = "k"
        parameters = {}
        define = {}
        constraints = {}
        models = {}
        mixtures = {}
        subsystems = {}
        [subsystems.t]
        like = "s"
        """,
        """
        [models.m]
        command = ["dotnet"]
        inputs.x = "x"
        outputs = ["y"]
        timeout = 9
        step.x = "1%"
        differences = "central"
        guess.y = 1
        keep_failed = 0
        keep_alive = true
        depends = ["lob.toml"]
        journal = false
        on = "local"
        slurm = {}
        """,
        "models.m = { command = ['dotnet'], outputs = ['y'], iterative = true, tolerance = 0.1, max_iterations = 9 }",
        """
        [models.m]
        command = ["dotnet"]
        templates = ["propeller/blade.txt"]
        files = { a = "propeller/polar.csv" }
        stdin = "propeller/blade.txt"
        outputs.a = { file = "out", pattern = "{number}", match = 1, decimal = "," }
        outputs.b = { column = "b", row = 1 }
        outputs.c = { json = "c" }
        outputs.d = { pattern = "^d", columns = [2, 9] }
        accepted_statuses = [0, 1]
        failure_value = [1e30]
        failure_text = { log = ["DIVERGED"] }
        """,
        "models.m = { experiment = 'rig.csv', inputs.x = 'x', outputs = ['y'], resolution.x = 1, step.x = 2, wait = 9 }",
        $$"""
        [models.m]
        use = "rocket"
        ingredients = [{ name = "a", fraction = 1, temperature = 300, formula = "Ar", enthalpy = 0 }]
        each = "k in 1..2"
        expansion = "frozen"
        species = ["Ar"]
        thermo = '{{thermo}}'
        inputs = { chamber_pressure = 1e6, area_ratio = 9 }
        """,
        """
        [models.m]
        use = "rocket"
        ingredients = [{ name = "Ar", fraction = 1, density = 1400 }]
        ions = true
        transport = true
        inputs = { chamber_pressure = 1e6, exit_pressure = 1e5, mass_flux = 9, freeze_pressure = 2e5, ambient_pressure = 0 }
        """,
        """
        solve.mixture.procedure = "t"
        [models.m]
        use = "rocket"
        ingredients = [{ name = "Ar", fraction = 1 }]
        inputs = { chamber_pressure = 1e6, area_ratio = 9, contraction_ratio = 3, subsonic_area_ratio = 2, freeze_area_ratio = 2 }
        """,
        """
        models.m.use = "nuclear-engine"
        models.m.film_drop = true
        models.m.each = "k in 1..2"
        [models.m.inputs]
        power = 1
        power_density = 1
        length_to_diameter = 1
        temperature_limit = 1
        chamber_pressure = 1
        area_ratio = 1
        """,
        """
        [models.m]
        use = "escape"
        each = "k in 1..2"
        inputs = { thrust = 1, mass_flow = 1, initial_mass = 1, altitude = 1, excess_speed = 1 }
        """,
        """
        [models.m]
        command = ["dotnet"]
        each = "k in 1..2"
        inputs = { a = { size = 2, formula = "i * k" }, b = [1, "k"] }
        outputs = ["y"]
        sizes.y = 2
        step.a = [0.1, "1%"]
        guess.y = [1, 2]
        """,
        """
        models.m.use = "lunar-flyby"
        models.m.each = "k in 1..2"
        [models.m.inputs]
        injection_dv = 1
        injection_dv_normal = 1
        injection_angle = 1
        node = 1
        inclination = 1
        parking_altitude = 1
        correction_time = 1
        correction_dv = 1
        correction_dv_normal = 1
        correction_dv_outward = 1
        """,
        """
        [models.m]
        use = "lunar-mission"
        each = "k in 1..2"
        epoch = "1969-07-16"
        body = "moon"
        inputs = { time = 1, latitude = 1, longitude = 1, altitude = 1, speed = 1, path_angle = 1, heading = 1 }
        events.a = { at = "apoapsis", body = "earth", dv_forward = 1, dv_normal = 1, dv_up = 1 }
        events.b.time = 1
        events.c.after = 1
        events.d.descend_to = 1
        """,
        $"[models.m]\nuse = 'propeller'\n{Rotor}",
        $"""
        [models.m]
        use = "propfan"
        {Rotor}
        rings = 4
        tolerance = 0.1
        inputs.mach = 0.8
        inputs.hub_1 = 0
        inputs.hub_2 = 0
        inputs.hub_3 = 0
        inputs.hub_4 = 0
        inputs.hub = [0]
        """,
        """
        [models.m]
        use = "frame"
        each = "k in 1..2"
        inputs = { modulus = 1, area = [1, 2], inertia = 1 }
        nodes = { A = { x = 0, y = 0, support = "clamped" }, B = { x = 1, y = 0, support = ["y"] } }
        members.beam = { from = "A", to = "B", area = 1, inertia = 1, modulus = 1, hinges = "from" }
        members.tie = { from = "A", to = "B", hinges = "both" }
        cases.wind.B = { fx = 1, fy = 1, moment = 1 }
        """,
    ];
}
