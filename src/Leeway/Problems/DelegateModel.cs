namespace Leeway.Problems;

/// <summary>
/// All of a problem's C# functions as one model, so that they share one <see cref="Design"/> and count as one evaluation.
/// Its inputs are the variables and then the parameters.
/// </summary>
internal sealed class DelegateModel : Model
{
    private readonly Dictionary<object, int> _positions;
    private readonly Func<Design, double>[] _functions;

    /// <summary>Makes one output for each of <paramref name="sources"/> that is a function, named after its place.</summary>
    public DelegateModel(IReadOnlyList<Variable> variables, IReadOnlyList<Parameter> parameters, IReadOnlyList<Source> sources)
    {
        _positions = variables.Concat<object>(parameters).Index().ToDictionary(input => input.Item, input => input.Index);
        _functions = [.. sources.Select(source => source.Function).OfType<Func<Design, double>>()];
        Inputs = [.. variables.Select(variable => variable.Name), .. parameters.Select(parameter => parameter.Name)];
        Outputs = [.. sources.Where(source => source.Function is not null).Select(source => source.Place.ToString())];
    }

    public override IReadOnlyList<string> Inputs { get; }

    public override IReadOnlyList<string> Outputs { get; }

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        var design = new Design(_positions, [.. inputs]);
        return ModelAnswer.Of(_functions.Select(function => function(design)));
    }
}
