# Bash completion for oqc, from the table that `oqc help words` prints.
_oqc()
{
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local table typed='' offers i
    table=$("${COMP_WORDS[0]}" help words 2>/dev/null)

    if [[ $previous == --product ]]; then
        offers=$("${COMP_WORDS[0]}" product list 2>/dev/null | cut -d ' ' -f 1)
    elif [[ $previous == --* && $table == *" $previous="* ]]; then
        return
    else
        for ((i = 1; i < COMP_CWORD; i++)); do
            [[ ${COMP_WORDS[i]} == -* || $table == *" ${COMP_WORDS[i - 1]}="* ]] ||
                typed+="${COMP_WORDS[i]} "
        done
        offers=$(awk -F : -v typed="$typed" -v current="$current" '
            current ~ /^-/ && (typed == "" || index(typed, $1 " ") == 1) { gsub(/=/, "", $2); print $2 }
            current !~ /^-/ && substr($1, 1, length(typed)) == typed {
                split(substr($1, length(typed) + 1), words, " ")
                print words[1]
            }' <<<"$table")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$current" | sort -u)
}
complete -o default -F _oqc oqc
