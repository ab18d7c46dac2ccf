using System.Text.Json.Nodes;
using CsCheck;

namespace Leeway.Studies.Tests.Json;

public class ResultJsonTests
{
    private static readonly Result Full = new()
    {
        Status = Status.Feasible,
        Stop = StopReason.ModelFailed,
        Message = "1 <= 2",
        Method = "sqp",
        Iterations = 7,
        Depth = Depth.Verify,
        Objective = 17.5,
        Variables = One("d", 0.25),
        Outputs = One("area", double.NaN),
        Constraints = One("stress", new ConstraintResult { Value = 2, Max = 2, Met = true, Active = true, Price = -1.5 }),
        Bounds = One("d", new BoundResult { Side = BoundSide.Min, Price = double.PositiveInfinity }),
        Evaluations = new() { Search = 12, Analysis = 48, Failed = 1 },
        Stages = [new() { Method = "sqp", Evaluations = 12, Objective = 17.5 }],
        Notes = ["run"],
        Leeway = new()
        {
            Loss = 0.5,
            Alone = One(
                "d", new VariableRange { Predicted = 3, Low = End(0.25, Limit.Constraint), High = End(null, Limit.None) }),
            Ridges = [new() { Curvature = 4, Step = One("d", 0.5), Forward = End(0.75, Limit.Loss) }],
            Notes = ["analysis"],
        },
    };

    [Fact]
    public void Every_field_has_its_documented_name_and_shape()
    {
        var expected = JsonNode.Parse("""
            {
              "format": 1, "status": "feasible", "stop": "model-failed", "message": "1 <= 2", "method": "sqp",
              "iterations": 7, "depth": "verify", "objective": 17.5,
              "stages": [{ "method": "sqp", "evaluations": 12, "objective": 17.5 }],
              "variables": { "d": 0.25 },
              "outputs": { "area": null },
              "constraints": { "stress": { "value": 2, "min": null, "max": 2, "met": true, "active": true, "price": -1.5 } },
              "bounds": { "d": { "side": "min", "price": null } },
              "evaluations": { "search": 12, "analysis": 48, "failed": 1 },
              "leeway": {
                "loss": 0.5,
                "alone": { "d": { "predicted": 3, "low": { "value": 0.25, "limit": "constraint:stress" },
                                  "high": { "value": null, "limit": "none" } } },
                "ridges": [ { "curvature": 4, "flat": false, "step": { "d": 0.5 },
                              "forward": 0.75, "forward_limit": "loss", "backward": null, "backward_limit": null } ],
                "notes": ["analysis"]
              },
              "notes": ["run"]
            }
            """);

        AssertHas(expected, JsonNode.Parse(Full.ToJson()));
    }

    [Fact]
    public void Numbers_keep_every_digit() => Gen.Double.ForAll(
        100,
        value => (double?)JsonNode.Parse((Full with { Objective = value }).ToJson())?["objective"]
            == (double.IsFinite(value) ? value : null));

    [Fact]
    public void Names_stay_text()
    {
        const string Name = "a\"b\\\e[2J\u009Bé";
        var json = new Evaluated { Outputs = One(Name, 1.0) }.ToJson();

        Assert.Equal(1, (double?)JsonNode.Parse(json)?["outputs"]?[Name]);
        Assert.DoesNotContain(json, letter => char.IsControl(letter) && letter != '\n');
    }

    [Fact]
    public void Every_outcome_has_a_word_of_its_own()
    {
        Assert.Distinct(Enum.GetValues<Status>().Select(Words.Of));
        Assert.Distinct(Enum.GetValues<StopReason>().Select(Words.Of));
        Assert.Distinct(Enum.GetValues<BoundSide>().Select(Words.Of));
        Assert.Distinct(Enum.GetValues<Depth>().Select(depth => Words.Depths[depth]));
        Assert.Distinct(Enum.GetValues<Limit>().Select(limit => Words.Of(End(1, limit))));
    }

    /// <summary>The format allows new fields, so only those expected are compared.</summary>
    private static void AssertHas(JsonNode? expected, JsonNode? actual)
    {
        switch (expected)
        {
            case JsonObject fields:
                var found = Assert.IsType<JsonObject>(actual);
                Assert.All(fields, field => AssertHas(field.Value, Assert.Contains(field.Key, found)));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, Assert.IsType<JsonArray>(actual).Count);
                Assert.All(items, (item, index) => AssertHas(item, actual[index]));
                break;
            default:
                Assert.Equal(expected?.ToJsonString(), actual?.ToJsonString());
                break;
        }
    }

    private static Dictionary<string, T> One<T>(string name, T value) => new() { [name] = value };

    private static RangeEnd End(double? value, Limit limit) => new() { Value = value, Limit = limit, Constraint = "stress" };
}
