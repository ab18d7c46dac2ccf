using System.Text.Json;
using CsCheck;
using Leeway.Studies.Programs.Lines;

namespace Leeway.Studies.Tests.Programs;

public class ProtocolTests
{
    [Theory]
    [InlineData("""{"outputs": {"y": 1500, "other": NaN}, "error": null}""")]
    [InlineData("""{"outputs": {"y": 1.5D+03,},}""")]
    [InlineData("""{"outputs": {"y": .15E4}, "file": "\udce9"}""")]
    [InlineData("""working... {"outputs": {"y": "1500."}}""")]
    public void Replies_are_read_as_programs_print_them(string line) => Assert.Equal([1500], Read(line).Outputs);

    [Theory]
    [InlineData("""{"error": "mesh failed"}""", "mesh failed")]
    [InlineData("""{"outputs": {"y": -Infinity}}""", "'-Infinity', not a finite number")]
    [InlineData("""{"outputs": {"y": 1e999}}""", "not a finite number")]
    [InlineData("""{"outputs": {"Y": 1}}""", "no output 'y'")]
    [InlineData("""{"outputs": [1]}""", "no output 'y'")]
    [InlineData("""{"outputs": {"y": 1,5}}""", "not one line of JSON")]
    [InlineData("{'outputs': {'y': 1}}", "not one line of JSON")]
    public void A_bad_reply_is_a_failure_with_its_cause(string line, string cause) => Assert.Contains(cause, Read(line).Failure);

    [Theory]
    [InlineData("writing outputs")]
    [InlineData("""{"step": 3, "error": 1e-4}""")]
    [InlineData("{'step': 3, 'error': 1e-4}")]
    public void Progress_is_not_a_reply(string line) => Assert.Null(Protocol.ReplyIn(line));

    [Fact]
    public void Derivatives_that_are_left_out_are_unknown() => Assert.Equal(
        [double.NaN, 2],
        Protocol.Read("""{"outputs": {"y": 1}, "derivatives": {"y": {"b": 2}}}""", ["a", "b"], ["y"]).Derivatives);

    [Fact]
    public void Every_number_reaches_the_program_exactly() => Gen.Double.Where(double.IsFinite).ForAll(
        100,
        x => JsonElement.Parse(Protocol.Request(["x"], [x])).GetProperty("inputs").GetProperty("x").GetDouble() == x);

    private static ModelAnswer Read(string line) => Protocol.Read(Protocol.ReplyIn(line) ?? "no reply", ["x"], ["y"]);
}
