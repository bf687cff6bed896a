#!/usr/bin/env bash
# Southwest's dated April under faa117, to one percent, and its first days to show how the work grows.
# Usage: bench/month.sh [DAYS...]. It prints a Markdown table, and takes about 5 minutes.
source "$(dirname "$0")/lib.sh"
need data/bts/2008-04.csv.gz
runs=1
(($#)) || set -- 7 30

echo "| Days | Legs | Uncovered | Cost | Bound | Gap | Seconds | MB |"
echo "|--:|--:|--:|--:|--:|--:|--:|--:|"
for days; do
	measure "$crewpair" solve "$shared/data/bts/2008-04.csv.gz" --carrier WN --start 2008-04-01 --days "$days" --rules faa117 \
		--base={LAS,MDW,PHX,BWI,HOU,OAK,DAL,LAX} --gap 1% --time-limit 10m --json
	cost=$(key cost_minutes) bound=$(key lower_bound_minutes)
	echo "| $days | $(key legs) | $(key uncovered) | $cost | $bound | $(above "$cost" "$bound") | ${seconds%??} | $megabytes |"
done
