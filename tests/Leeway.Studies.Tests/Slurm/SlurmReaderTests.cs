using Leeway.Studies.Readers;
using Leeway.Studies.Slurm;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Tests.Slurm;

public class SlurmReaderTests
{
    [Theory]
    [InlineData("", "", null, false)]
    [InlineData("on = 'slurm'", "", null, true)]
    [InlineData("", "on = 'slurm'", null, true)]
    [InlineData("", "", RunOn.Slurm, true)]
    [InlineData("on = 'slurm'", "on = 'local'", RunOn.Slurm, false)]
    [InlineData("on = 'slurm'", "on = 'slurm'", RunOn.Local, false)]
    public void The_study_the_model_and_the_option_say_where_a_program_runs(
        string study, string model, RunOn? option, bool onSlurm) =>
        Assert.Equal(onSlurm, Read(study, model, option) is not null);

    [Fact]
    public void A_model_amends_the_study_s_settings() => Assert.Equal(
        ["--qos=low", "--mem=4G", "--partition=long", "--time=150", "--cpus-per-task=8"],
        Read(
            "slurm = { partition = 'long', time = '2:30:00', cores = 1, options = ['--qos=low'] }",
            "slurm = { cores = 8, options = ['--mem=4G'] }",
            RunOn.Slurm)?.Arguments);

    [Theory]
    [InlineData("on = §'slrum'", "did you mean 'slurm'?")]
    [InlineData("slurm.time = §30", "hours, minutes and seconds")]
    [InlineData("slurm.time = §'2:30'", "hours, minutes and seconds")]
    [InlineData("slurm.time = §02:30:00", "in quotes")]
    [InlineData("slurm.options = [§'-A', 'aero']", "long form")]
    [InlineData("slurm.options = [§'--account aero']", "as one item")]
    [InlineData("slurm.options = [§'--wrap=ls']", "--wrap cannot be given")]
    [InlineData("slurm.options = [§'--job-n=mine']", "--job-name cannot be given")]
    [InlineData("slurm.options = [§'--time=5']", "the key 'time'")]
    [InlineData("slurm.partition = §\"a\\nb\"", "on one line")]
    [InlineData("slurm.§core = 2", "did you mean 'cores'?")]
    [InlineData("on = 'slurm'\n§iterative = true\ntolerance = 1", "on = \"local\"")]
    public void A_wrong_setting_is_refused_at_its_place(string keys, string cause) =>
        Sample.AssertRefused($"variables.x = 1\n[models.m]\ncommand = ['dotnet']\noutputs = ['y']\n{keys}", cause);

    private static SlurmSettings? Read(string study, string model, RunOn? option) => SlurmReader.Read(
        TreeBuilder.Build(new SourceText("s.toml", $"{study}\n[models.m]\n{model}")).Required("models", "").Required("m", ""),
        new() { On = option });
}
