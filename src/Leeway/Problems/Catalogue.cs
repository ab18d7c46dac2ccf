using static System.FormattableString;

namespace Leeway.Problems;

/// <summary>All that a problem and its subsystems state, in the order stated, and named by paths from the top.</summary>
internal sealed class Catalogue
{
    /// <summary>Twenty times the largest problems that are benchmarked.</summary>
    public const int MostItems = 2_000_000;

    /// <summary>
    /// Variables, parameters, definitions and constraints together. At some 100 bytes each, they then fill 1 GB.
    /// </summary>
    public const int MostElements = 10_000_000;

    /// <summary>Each takes a few kilobytes.</summary>
    public const int MostSubsystems = 100_000;

    /// <summary>A model's inputs, or its outputs, in all its cases. Each has a dense row of slopes.</summary>
    public const int MostModelValues = 100_000;

    /// <summary>Each is a run of the model at every design.</summary>
    public const int MostCases = 1000;

    /// <summary>A whole array of starts may be out of bounds, and a note for each would bury the result.</summary>
    private const int MostMovedStarts = 10;

    private int elements;

    /// <summary>The top first, and each subsystem after its parent.</summary>
    public List<Part> Parts { get; } = [];

    public List<Variable> Variables { get; } = [];

    public List<Parameter> Parameters { get; } = [];

    public List<StatedDefinition> Definitions { get; } = [];

    public List<StatedConstraint> Constraints { get; } = [];

    public List<StatedModel> Models { get; } = [];

    public List<Mixture> Mixtures { get; } = [];

    public List<Choice> Choices { get; } = [];

    public List<(string Name, Spread Spread, Place Place)> Spreads { get; } = [];

    public List<(string First, string Second, double Correlation, Place Place)> Correlations { get; } = [];

    /// <summary>By the constraint's path.</summary>
    public Dictionary<string, (double Probability, Place Place)> Reliabilities { get; } = [];

    public List<Remark> Remarks { get; } = [];

    public bool AllowsUnstableLoops { get; set; }

    /// <summary>How many values the definitions have, counting each element of an array.</summary>
    public int DefinitionCount { get; set; }

    /// <summary>How many outputs the models have.</summary>
    public int OutputCount { get; set; }

    public List<string> Notes()
    {
        var moved = Variables.FindAll(variable => variable.Start != variable.StatedStart);
        List<string> notes =
        [
            .. Remarks.Distinct().Select(remark => remark.Text),
            .. moved.Take(MostMovedStarts).Select(variable =>
                Invariant($"The start of {variable.Name}, {variable.StatedStart}, is ")
                + (variable.IsListed ? "not on its list " : "outside its bounds ")
                + Invariant($"and was moved to {variable.Start}.")),
        ];
        if (moved.Count > MostMovedStarts)
        {
            notes.Add(Invariant($"In all, {moved.Count:N0} starts were moved inside their bounds")
                + (moved.Exists(variable => variable.IsListed) ? " or on to their lists." : "."));
        }

        return notes;
    }

    /// <summary>Throws unless there is room for so many more elements.</summary>
    public void CheckRoom(int count, Place place)
    {
        if (count > MostElements - elements)
        {
            throw new ProblemException(
                place,
                Invariant($"the problem is too large: the limit is {MostElements:N0} ")
                + "variables, parameters, definitions and constraints together");
        }
    }

    public void Reserve(int count, Place place)
    {
        CheckRoom(count, place);
        elements += count;
    }
}
