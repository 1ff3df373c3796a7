"""Queries for an index that clirsearch cannot ask, so rarity is estimated."""

import math

from clirsearch.kinds.backend import idf
from clirsearch.query.context import Context
from clirsearch.search.balancing import Rarity, balance
from clirsearch.tree import Boolean

_DOCUMENTS, _DOCUMENT_WORDS = 1_000_000, 150  # the collection that is assumed
_GENERAL_WORDS = 20_000  # the weight of the language at large against the deployment's own text
_RAREST = 1e-7  # added to each word's share of the text, so that an unseen word stays in the query
_SPREAD = 0.7  # words repeat within a document, so fewer hold them than chance would have it
_PER_EXTRA_WORD = 0.1  # the share of a phrase's documents that is left with each further word
_MOST_EXTRA_WORDS = 3  # further words hardly narrow a phrase that is this long already
_LEAST_IDF = 0.5  # boosts divide by the IDF, so a very common word's would be huge


def balanced_by_statistics(query: Boolean, context: Context, most: int) -> Boolean:
    language, counts = context.target, context.statistics[context.target.name].combined
    rarity = {}
    for each in query.alternatives():
        words = language.words(each.text)
        general = [language.frequency(each.text[w.start : w.end], all_forms=True) for w in words]
        seen = counts.frequency([word.term for word in words]).tolist()
        shares = (
            (count + share * _GENERAL_WORDS) / (counts.tokens + _GENERAL_WORDS) + _RAREST
            for count, share in zip(seen, general, strict=True)
        )
        holding = [_DOCUMENTS * -math.expm1(-_SPREAD * _DOCUMENT_WORDS * share) for share in shares]
        rarity[each] = Rarity(
            min(holding, default=0.0) * _PER_EXTRA_WORD ** min(len(holding) - 1, _MOST_EXTRA_WORDS),
            sum(max(idf(documents, _DOCUMENTS), _LEAST_IDF) for documents in holding),
        )
    return balance(query, rarity, _DOCUMENTS, most).query
