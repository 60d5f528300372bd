package flowshop

// TabuOptions lets tests that need package data call the tabu search directly.
type TabuOptions = tabuOptions

// TabuSearch is Instance.tabuSearch.
var TabuSearch = (*Instance).tabuSearch
