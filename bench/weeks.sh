#!/usr/bin/env bash
# The 19 airline weeks under faa117, each to half a percent, as a Markdown table. The peer is commit
# ccc5e99 on the 15 smallest, under its own faa117. It takes about 8 minutes, or 3 with --alone.
source "$(dirname "$0")/lib.sh"
need data/bts/2008-04.csv.gz data/places.csv cases/airlines.csv reference/law.py
runs=1 compared=15

if [[ ${1:-} == --alone ]]; then
	compared=0
else
	mkdir "$work/old"
	git -C "$repo" archive ccc5e99 | tar -x -C "$work/old"
	(cd "$work/old" && CGO_ENABLED=0 go build -o "$work/peer" ./cmd/crewpair)
fi

echo "| Carrier | Legs | Uncovered | Cost | Bound | Gap | Seconds | MB | Rejected by law.py | Peer's seconds |"
echo "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
count=0 ours=0 theirs=0
while IFS=, read -r carrier legs bases; do
	week=("$shared/data/bts/2008-04.csv.gz" --carrier "$carrier" --start 2008-04-07 --days 7)
	options=(--period 7d --rules faa117 --gap 0.5% --json)
	for base in $bases; do options+=(--base "$base"); done
	measure "$crewpair" solve "${week[@]}" "${options[@]}" --time-limit 2m -o "$work/plan.csv"
	cost=$(key cost_minutes) bound=$(key lower_bound_minutes) took=$seconds
	cells="$carrier | $legs | $(key uncovered) | $cost | $bound | $(above "$cost" "$bound") | ${seconds%??} | $megabytes"
	"$crewpair" legs "${week[@]}" >"$work/legs.csv" 2>"$err"
	verdict=$("$python" "$shared/reference/law.py" "$work/legs.csv" "$work/plan.csv" faa117 "$shared/data/places.csv" | sed -E 's/.*illegal: ([0-9]+).*/\1/')
	peer=
	if ((count++ < compared)); then
		measure "$work/peer" solve "${week[@]}" "${options[@]}"
		peer=${seconds%??} ours=$(awk "BEGIN { print $ours + $took }") theirs=$(awk "BEGIN { print $theirs + $seconds }")
	fi
	echo "| $cells | $verdict | $peer |"
done < <(tail -n +2 "$shared/cases/airlines.csv")
if ((compared > 0)); then
	echo
	echo "The $compared smallest take $ours s together, and the peer $theirs s: $(ratio "$theirs" "$ours")."
fi
