using Leeway.Cli.Commands;
using Leeway.Cli.Terminal;

using var streams = Streams.OfProcess();
using var interrupt = new Interrupt(streams.Error);
return CommandLine.Run(args, streams, interrupt.Token);
