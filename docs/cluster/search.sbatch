#!/bin/sh
#SBATCH --job-name=search
#SBATCH --requeue
# sbatch --array=0-99 search.sbatch 100 DIR search START STOP --form F...
#
# It takes `list` and `gaps` as well as `search`. Part I goes to DIR/I.txt, which appears only once it is
# whole, so a part whose file exists is done. FIRST_PART is added to the array's indices.
part=$((${SLURM_ARRAY_TASK_ID:?submit this with --array} + ${FIRST_PART:-0}))
parts=$1 dir=$2
shift 2
mkdir -p "$dir" || exit
[ -e "$dir/$part.txt" ] || exec oddprimes "$@" --shard "$part/$parts" -o "$dir/$part.txt" \
    --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
