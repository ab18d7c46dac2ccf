namespace Leeway.Studies.Slurm;

/// <summary>The batch script. It is the same for every study: names and values reach it in files, and are never parsed.</summary>
internal static class JobScript
{
    public static string Text { get; } = """
        #!/bin/bash
        # Runs one evaluation for Leeway. $1 is the array's folder, which has a folder for each task.
        task=$1/$SLURM_ARRAY_TASK_ID

        # The command is written last, and may be slow to show on this node.
        while [[ ! -e $task/command ]]; do
          ((SECONDS < 120)) || { echo "$task is not on this node" >&2; exit 1; }
          sleep 1
        done

        # Of two jobs for one task, the second leaves the first alone.
        mkdir -- "$task/taken" 2>/dev/null || exit 0

        command=() results=("$task/stdout" "$task/stderr")
        {
          IFS= read -r -d '' folder
          read -r -d '' seconds
          read -r -d '' flood
          while IFS= read -r -d '' word; do command+=("$word"); done
        } <"$task/command"
        while IFS= read -r -d '' word; do results+=("$task/work/$word"); done <"$task/results"

        size() { if [[ -f $1 && -r $1 ]]; then wc -c <"$1"; else echo -1; fi; }

        SECONDS=0
        (cd -- "$folder" || exit 127; exec timeout --kill-after=5 -- "$seconds" "${command[@]}") \
          <"$task/stdin" >"$task/stdout" 2>"$task/stderr" &
        program=$!
        while sleep 2; do
          (($(size "$task/stdout") + $(size "$task/stderr") <= flood)) || kill "$program"
        done >/dev/null 2>&1 &
        guard=$!
        wait "$program"
        status=$? elapsed=$SECONDS
        kill -- "$guard" "-$program" 2>/dev/null

        # A program that Slurm asks to end may do so with status 0, and its job may even count as completed.
        interruption=
        if [[ $SLURM_JOB_ID ]]; then
          for _ in 1 2 3; do
            report=$(timeout 20 squeue --all --noheader --states=all --jobs="${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" \
              --Format=State:30,PreemptTime:30 2>/dev/null) && break
          done
          case $report in
            *[0-9]* | PREEMPTED*) interruption=preempted ;;
            COMPLETING* | CANCELLED* | TIMEOUT* | DEADLINE* | NODE_FAIL*) interruption=ended ;;
          esac
        fi

        # The receipt says what the files hold, so that Leeway can tell when they have reached it.
        {
          echo "$status $elapsed $interruption"
          for file in "${results[@]}"; do
            bytes=$(size "$file")
            if ((bytes > 0)); then echo "$bytes $(head -c "$bytes" -- "$file" | sha256sum)"; else echo "$bytes"; fi
          done
          echo end
        } >"$task/receipt" && mv -- "$task/receipt" "$task.done"
        exit "$status"

        """.ReplaceLineEndings("\n");
}
