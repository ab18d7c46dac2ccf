using System.Reflection;

namespace Leeway.Studies.Tests;

public class SharedModelTests
{
    [Fact]
    public void A_shared_model_passes_on_all_that_a_model_can_say()
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

        Assert.Empty(typeof(Model).GetMethods(Own).Where(method => method.IsVirtual).Select(method => method.Name)
            .Except(typeof(SharedModel).GetMethods(Own).Select(method => method.Name)));
    }
}
