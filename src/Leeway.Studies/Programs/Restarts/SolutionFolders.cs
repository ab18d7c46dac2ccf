using static System.FormattableString;

namespace Leeway.Studies.Programs.Restarts;

/// <summary>
/// The folder of each checkpoint that a solution stands at. A folder gets its name only when it is whole, and never changes
/// afterwards, so a kill at any moment leaves the last ones fit to go on from.
/// </summary>
internal sealed class SolutionFolders(string model, RunsFolder runs)
{
    private readonly Lock gate = new();
    private readonly Dictionary<long, (Checkpoint Checkpoint, int Holders)> held = [];
    private readonly HashSet<long> released = [];

    /// <summary>The folders, as messages name them.</summary>
    public string Shown => runs.Shown($"{model}-solution-*");

    /// <summary>How many folders are left of the solutions that have ended since the last advance.</summary>
    public int Left
    {
        get
        {
            lock (gate)
            {
                return released.Count(id => Directory.Exists(PathOf(id)));
            }
        }
    }

    public string PathOf(long id) => runs.Of(Invariant($"{model}-solution-{id:x13}"));

    /// <summary>A checkpoint that is held; null for <see cref="Checkpoint.Cold"/>.</summary>
    public Checkpoint? Find(long id)
    {
        lock (gate)
        {
            return id == Checkpoint.Cold ? null : held[id].Checkpoint;
        }
    }

    /// <summary>Keeps a checkpoint's folder until <see cref="Release"/>, and returns the checkpoint.</summary>
    public Checkpoint? Hold(Checkpoint? checkpoint)
    {
        lock (gate)
        {
            if (checkpoint is not null)
            {
                held[checkpoint.Id] = (checkpoint, held.GetValueOrDefault(checkpoint.Id).Holders + 1);
                released.Remove(checkpoint.Id);
            }

            return checkpoint;
        }
    }

    /// <summary>Holds the latest checkpoint on the way to this one that has a folder; null if none has.</summary>
    public Checkpoint? HoldLatest(Checkpoint? checkpoint)
    {
        lock (gate)
        {
            while (checkpoint is not null && !Directory.Exists(PathOf(checkpoint.Id)))
            {
                checkpoint = checkpoint.Before;
            }

            return Hold(checkpoint);
        }
    }

    /// <summary>Deletes nothing yet, since solutions also end when a run is interrupted, and the next run needs those.</summary>
    public void Release(Checkpoint? checkpoint)
    {
        lock (gate)
        {
            if (checkpoint is null || !held.Remove(checkpoint.Id, out var entry))
            {
                return;
            }

            if (entry.Holders > 1)
            {
                held[checkpoint.Id] = (checkpoint, entry.Holders - 1);
            }
            else
            {
                released.Add(checkpoint.Id);
            }
        }
    }

    /// <summary>Makes a scratch folder that of a checkpoint, unless it has one already.</summary>
    public void Store(string scratch, long id)
    {
        lock (gate)
        {
            released.Remove(id);
            if (!Directory.Exists(PathOf(id)))
            {
                Directory.Move(scratch, PathOf(id));
            }
        }
    }

    public void DeleteReleased()
    {
        var doomed = new List<string>();
        lock (gate)
        {
            // Each loses its name first, so that a kill cannot leave half of a folder under it.
            foreach (var folder in released.Select(PathOf).Where(Directory.Exists))
            {
                doomed.Add(runs.ScratchName());
                RunsFolder.Try(() => Directory.Move(folder, doomed[^1]));
            }

            released.Clear();
        }

        doomed.ForEach(RunsFolder.Discard);
    }
}
