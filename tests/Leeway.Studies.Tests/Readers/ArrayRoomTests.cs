namespace Leeway.Studies.Tests.Readers;

public class ArrayRoomTests
{
    [Fact]
    public void Arrays_too_large_together_are_refused_before_any_is_made()
    {
        var study = "[variables]\n" + string.Concat("abcdef".Select(name => $"{name} = {{ size = 2000000, start = 1 }}\n"));
        var before = GC.GetAllocatedBytesForCurrentThread();

        var fault = Assert.Throws<StudyException>(() => Sample.Read(study));

        Assert.Equal(7, fault.Line);
        Assert.Contains("10,000,000", fault.Cause, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }
}
