// A new user's program, built against the packed libraries. It exits with 0 if all three work.
using Leeway;
using Leeway.Aerospace.Escape;
using Leeway.Studies;

var problem = new Problem();
var d = problem.Variable("d", start: 0.05, min: 0.001);
problem.Minimize(x => x[d] * x[d]);
problem.Require("stress", x => 5e4 / (Math.PI * x[d] * x[d] / 4), atMost: 2e8);

var rod = problem.Solve();
var study = Study.Load(args[0]).Solve();
var burn = EscapeBurn.Fly(new(Thrust: 320_000, MassFlow: 36, InitialMass: 100_000, Altitude: 500_000, ExcessSpeed: 10_000));

Console.WriteLine($"The rod is {rod[d]} m thick, the study is {study.Status}, and the burn takes {burn.PropellantMass} kg.");
return Math.Abs(rod[d] - Math.Sqrt(1e-3 / Math.PI)) < 1e-7 && study.Status == Status.Optimal && burn.Failure is null ? 0 : 1;
