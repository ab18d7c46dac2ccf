using Leeway.Evaluation;

namespace Leeway.Results;

/// <summary>A method with findings of its own to report.</summary>
internal interface IAddsToResult
{
    Result AddTo(Result result, DesignSpace space);
}
