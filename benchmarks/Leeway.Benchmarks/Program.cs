using Leeway.Benchmarks;

var all = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(Activator.CreateInstance).OfType<IBenchmark>().OrderBy(benchmark => benchmark.Name).ToList();
if (args.Except(all.Select(benchmark => benchmark.Name)).FirstOrDefault() is { } unknown)
{
    var names = string.Join(' ', all.Select(benchmark => benchmark.Name));
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Choose from: {names}");
    return 2;
}

foreach (var benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    Console.WriteLine($"\n## {benchmark.Name}\n");
    benchmark.Run(Console.Out);
}

return 0;
