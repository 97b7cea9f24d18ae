import type { Topic } from "./topic.ts";

export const customer: Topic = {
  category: "customer",
  description: "talk about trouble with a customer",
  certain: `
    $client|they ~3 threaten+ to? leave|cancel|churn|walk|pull|switch|terminate|drop|go|not_renew|take,
    $client $be|$will|$have? ~1 churn|churning|churned, $client|they ~2 not ~2 renew|renewing .|their|the_contract|with|next|this|in|unless|if|because|after,
    $customer ~4 $upset, $company $be|$get|sound+|seem+ ~1 furious|livid|irate|fed_up|pissed|losing_patience|fuming,
    $client|they ~3 cancel+|terminate+|pull+|end+ their|the|our contract|renewal|business, $client $be a|an? ~1 churn|flight|renewal risk,
    $client ~2 at risk of churning|leaving|cancelling|canceling, lose|losing|lost the $company account|contract|deal|renewal, lose|losing|lost $customer,
    lose|losing|lost|loss_of ~3 biggest|largest|major|key|top|big|large|significant $buyer, biggest|largest|major|key|top $buyer ~4 $upset|leaving|left|cancel+,
    $customer ~3 complain+|escalate+|leaving|cancel+|walking|demand+|yell+|scream+, complaint+|escalation+ from|about $customer,
    $customer $be ~3 nightmare|pain|worst|impossible|unreasonable|awful|terrible, $company ~2 nightmare|worst|difficult|terrible|awful customer|client,
    $client|they ~3 take|taking their business elsewhere, $client|they ~4 switch+|move+|go|going|went|leave+ to|with|for a|our|the competitor`,
  likely: `
    $client $be|$get|sound+|seem+ ~1 $upset, $client $be|$have|keeps? complain+|escalated|yell+|scream+ !that_the_$num, complaint+|escalation+ from $client,
    $client|they ~2 want+|demand+|ask+ for? a|their ~1 refund|money_back|discount|credits|out_of, $client|they ~3 evaluate+|look+_at|talk+_to|trial+ ~1 competitor+|alternatives|other_vendors,
    $company ~1 renewal|account|contract ~3 risk|jeopardy|shaky|trouble|danger|line, renewal $be ~2 risk|jeopardy|shaky|doubt|danger, churn risk, at risk $buyer,
    $we ~3 lose|losing|lost them .|as|if|over|to, lose|losing|lost ~1 $buyer|the_deal|the_contract|their_business, $buyer loss|losses|attrition|cancellations,
    $client $be|$will leave|leaving|walk|walking|cancel|cancelling|canceling .|us|if|unless|over|at, $client ~2 not paid|paying, $client ~2 refuse+ to pay,
    angry|furious|unhappy|upset|irate|difficult|frustrated $buyer|email_from|call_with|call_from, their ceo|cto|vp|cio|champion|exec+ ~3 $upset|called|emailed|escalated|left|yell+,
    save the account|renewal|relationship, $company $be ~2 nightmare|unreasonable, we $be|$will|$be_$mulling ~2 cancel+|terminate+|not_renew+|reconsider+ our|the contract|subscription|renewal|relationship,
    we ~3 evaluate+|look+_at|consider+ ~1 other_vendors|competitors|your_competitors, lose|losing|lost confidence|faith|trust|patience in|with us|you|your|our,
    breach+|miss+|violate+ ~1 their|your sla, $buyer ~3 bankrupt|bankruptcy, shopping around, $client ~2 gave|give+ us ~1 until|notice|an_ultimatum`,
  possible: `
    they $be|$get|sound+ ~1 $upset, $buyer $be|$get ~1 $upset|leaving|complaining, their|your renewal|contract, up for renewal, renewal $be? coming|due|up,
    biggest|largest|major|key $buyer, this|that|it is unacceptable, we $be ~1 frustrated|disappointed|unhappy with your|the_service|the_support, service|sla credit+,
    $company account|renewal|contract, $buyer complaint+|escalation+, we $be paying you|$money, last straw, your product|platform|support|service ~3 $flawed|down|failed|broken`,
  terms: "$customer, customer|logo|revenue churn, churned, non_renewal",
  hints:
    "churn+, renew+|renewal+, complain+|complaint+, escalate+|escalation+, refund+, cancel+, contract, competitor+, sla, unacceptable, $upset, account_manager|customer_success|csm, vendor+, outage+",
};
