#!/bin/sh
#SBATCH --job-name=search
#SBATCH --requeue
# sbatch --array=0-99 search.sbatch 100 DIR search START STOP --form F...
#
# It takes `list` and `gaps` as well as `search`. DIR/job records the job, and no other may use that folder.
# Part I goes to DIR/I.txt, which appears only once it is whole, so a part whose file exists is done.
# FIRST_PART is added to the array's indices.
fail() { echo "search.sbatch: $*" >&2; exit 2; }
part=$((${SLURM_ARRAY_TASK_ID:?submit this with --array} + ${FIRST_PART:-0}))
parts=$1 dir=$2
shift 2
job=$(printf '%s\n' "$parts" "$@")
case " $* " in
    *" --count "* | *" --reverse "* | *" --format"* | " count "* | " sum "*) fail "the parts must be ascending lists of text, to be joined" ;;
esac
mkdir -p "$dir" || exit
# The parts are looked for first, since a run of this job may be writing both.
if ls "$dir" | grep -qx '[0-9][0-9]*\.txt' && [ ! -e "$dir/job" ]; then
    fail "$dir has parts of an unknown job; use another folder"
elif [ ! -e "$dir/job" ]; then
    # Neither way replaces a file that another run has made meanwhile.
    draft=$(mktemp "$dir/.job-XXXXXX") && printf '%s\n' "$job" > "$draft" && chmod a+r "$draft" || exit
    ln "$draft" "$dir/job" 2>/dev/null || mv -n "$draft" "$dir/job" 2>/dev/null
    rm -f "$draft"
fi
if [ "$(cat "$dir/job")" != "$job" ]; then
    fail "$dir is for another job, or another number of parts; see $dir/job"
fi
[ -e "$dir/$part.txt" ] || exec oddprimes "$@" --shard "$part/$parts" -o "$dir/$part.txt" \
    --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
