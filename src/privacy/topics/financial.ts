import type { Topic } from "./topic.ts";

export const financial: Topic = {
  category: "financial",
  description: "talk about the company's money",
  certain: `
    $num|a months|month|weeks|years|year|quarters of runway|cash, our runway, runway $be ~3 $num|short|tight|until|through, extend+ the|our runway,
    $we|company ~3 run+|ran out of money|cash|runway, make|making|miss+|meet|cover payroll .|next|this|in|if|by|for_$num,
    our ~1 burn $be|rate|.|down|to, burn+|burnt ~3 $money|cash|$big_a_month|$num_$scale_a_month, cash|monthly burn,
    $takings ~6 $money, $money ~1 in|of ~2 $takings|funding|cash|debt|losses, $amount in|of? arr|mrr|revenue|funding|ebitda|sales,
    revenue|revenues|arr|mrr|ebitda|bookings|profit|earnings $be|of|at|hit|reached|$moved ~3 $amount|$num_percent,
    our ~2 revenue|revenues|arr|mrr|ebitda|bookings|profit|margins|sales ~2 $moved,
    raise+ ~3 $money|$num_million|$num_billion|a_million, raise+|close+|lead+|led ~2 series_a|series_b|series_c|series_d|seed_round|bridge_round|funding_round,
    $we ~3 raise+ ~2 money|capital|funding|round|seed, term sheet+, down round, pre|post money, valuation ~3 $amount, $amount ~1 valuation, valued at ~2 $amount,
    deal|contract|renewal $be? worth ~2 $amount, $money ~2 deal|contract, $amount in the bank, $we ~2 miss+ ~2 revenue|sales|quarter|forecast|numbers|bookings !column,
    $we|company ~3 go|going|went bankrupt|under_.|out_of_business|insolvent`,
  likely: `
    our|company_'s ~2 revenue|revenues|arr|mrr|ebitda|profit+|margin+|valuation|burn|financials|finances|earnings|cash|balance_sheet|investors|guidance|debt|profitability|cap_table,
    $takings ~4 $moved ~3 percent|basis_points|$period, gross|operating|profit|net|ebitda|contribution margin+|profit|income|loss|expenses, free|operating cash flow,
    earnings|loss per ~1 share, $money per ~1 share, cash position|balance|reserves|on_hand|equivalents|flow_positive|crunch, basis points, full year guidance|outlook,
    raise+ ~1 money|capital|funding|funds|a_round|the_round|venture, series a|b|c|d .|round|funding|is|closes|investors|in|and|last|next, seed|bridge|funding|next round|financing !of|trip,
    $we|company $be ~2 profitable|unprofitable|losing_money|cash_flow|breaking_even|bleeding|in_the_red, break even by|in|next, $we ~2 make+|made|lose|losing|lost|spend+|spent ~2 $money,
    investor+|vc|vcs ~2 want+|passed|pulled|backed|said|asking|pushing|$be_nervous|put, talk+|pitch+|meet+|spoke ~1 to|with? investors|vcs, lead investor,
    budget ~2 cut+|frozen|slashed|freeze, cut+|slash+ ~2 budget+, money|cash|funding $be? ~1 run+|ran|dry+ out|up|low, run+|ran out of money|cash, enough money|cash to|for|until,
    close+|sign+|land+|won ~3 $amount, $num figure deal|contract, deal size+, $amount ~2 deal|contract|investment|round, credit facility|line, share repurchase+|buyback+,
    $get|got|secure+|receive+|took|take ~2 funding|investment, invest+ ~2 $money, quarter|q1|q2|q3|q4 ~2 below|under|short_of|behind plan|target|forecast, keep the lights on`,
  possible: `
    $money, $num million|billion !rows|requests|records|users|events|lines|times|messages|downloads|gas, year over|on year, quarter over|on quarter, first|second|third|fourth quarter, fiscal year|$num,
    make+|made|lose|losing|lost money, top|bottom line growth, cost cutting|savings|reduction+, cut+ costs, paying customers, $we can not afford, the numbers $be|look+ ~1 bad|rough|grim, sales pipeline|target+|quota`,
  terms: `
    revenue|revenues, arr|mrr, ebitda, runway, burn_rate, valuation+, fundraise|fundraising|fund_raising, profitability|profitable, cash_flow, cap_table, investors|investor,
    venture_capital|vc|vcs, dilution, liquidity, balance_sheet, p&l, gaap, earnings, dividend+, bankruptcy|insolvency, shareholder+, capex|opex, financials, financing, bookings`,
  hints: `
    money, cash, funding|funded|fund|funds, profit+, margin+, budget+, sales, forecast+, quarter|quarterly, growth, invest+|investment+, capital, financial|finance, cfo,
    expense+, spend|spending, income, debt, guidance, dollars, raised|raising, deal+, million+, burn+, fiscal, loss|losses, round`,
};
