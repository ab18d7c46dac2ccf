namespace Leeway.Problems;

/// <summary>A lack of memory or of threads, which the runtime reports alike.</summary>
internal static class Shortage
{
    public const string Advice = "Use fewer jobs, or allow more memory and processes (see ulimit -v and -u).";

    public static bool Is(Exception? error) => error is OutOfMemoryException || (error is not null && Is(error.InnerException));
}
