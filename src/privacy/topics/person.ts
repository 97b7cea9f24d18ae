import type { Topic } from "./topic.ts";

/** One remark about someone is in passing, so no single cue is certain: it takes two or three to silence a call. */
export const person: Topic = {
  category: "person",
  description: "talk about a particular person",
  certain: `
    $person ~3 harass+|bully+|grope+|belittle+|humiliate+|intimidate+|berate+ $whom|me|us|people|the_$role|$staff,
    complaint+|allegation+|grievance about|against $whom !'s,
    $person $seems ~1 hard|difficult|impossible|painful|exhausting|a_nightmare to work with,
    $person $be|$be_being ~1 rude|cruel|nasty|horrible|disrespectful|condescending to $whom|me|everyone|people|
      the_$role,
    $person $seems a|an|such_a ~1 terrible|awful|horrible|useless|bad|incompetent manager|leader|boss|engineer|
      developer|person,
    $person ~2 caught|accused_of|suspected_of ~1 falsifying|stealing|lying|cheating|harassing|plagiarizing|embezzling|
      drinking|faking|leaking`,
  likely: `
    $person $seems not ~2 $able,
    $person $seems ~1 struggling|slacking|coasting|floundering|flailing|slipping|checked_out|phoning_it_in|
      falling_behind !with_the|to_get,
    $person $seems ~1 out_of_$his_depth|in_over_$his_head|not_up_to|not_cut_out|not_ready_for|full_of_himself|
      full_of_herself, $person ~2 not pull+|carry+ $his weight, $person ~2 drop+ the ball,
    $person ~2 take+|took|taking|steal+|stole ~1 credit,
    $person $be? yell+|scream+|shout+|snap+|swore|lash+_out|blew_up at,
    $person ~1 lied|lies|lying|cheated|stole|plagiarized|faked, $person ~1 talk+ over|down_to|behind,
    $person ~1 threw|throw+ ~2 under the bus, behind $anyones back,
    $whose ~1 attitude|behavior|behaviour|conduct|temper|ego|competence|work_ethic|judgment|judgement|incompetence|
      professionalism|personality,
    $whose work|code|prs|reviews|output|communication|quality|estimates|designs|writing ~2 $flawed|terrible|awful|
      a_mess|slipped|suffered|outstanding|excellent|brilliant,
    $we|nobody|no_one|people ~2 trust|stand|respect|rely_on|count_on $whom .|anymore|to|with|at,
    $we ~2 lost ~1 faith|confidence|patience|trust in|with $whom,
    frustrated|annoyed|disappointed|fed_up|upset|angry|furious|impressed|unhappy|worried|concerned|sick|tired with|by|
      in|at|about|of $whom, complain+ about $whom, nobody|no_one wants|likes ~3 $whom, $person ~2 no idea|clue what $he,
    $person does not know what $he is doing, $person ~1 drive+|drove me|us|everyone crazy|nuts|mad|up,
    $person ~1 get+ on my|everyone_'s|our nerves, $person ~1 make+|made ~3 uncomfortable|cry,
    $person $have? miss+ ~3 deadline+|standups|meetings, $person $seems ~4 but ~3 $flawed|not|no|never,
    $person $seems no|not_a|not_much_of_a manager|leader|engineer|lead|team_player|developer|senior,
    $person $be|$be_way|$be_much|$be_far ~1 better|worse|stronger|weaker|smarter|slower|faster than $whom|most|any|
      anyone|everyone|half|the_rest|me|us|you, $person can|could not do the|this|$his job,
    not think $person ~1 can|understands|knows|gets|cares|is_ready|is_cut|is_up|is_good|has_what,
    what does $person ~1 do all day, $person ~2 $misstep, carry+ $whom .|for|on,
    $person does|did that to $whom|people|everyone|me, get away from $whom,
    stop+ reviewing|asking|trusting|inviting $whom|$whose, $person ~2 turn+ it|things around,
    put|rate+|rank+ $whom ahead|above|below|over|higher|lower|highly,
    explain+|told ~3 $whom ~2 $num|a_hundred|many|multiple times,
    $person $be ~1 weakest|strongest|best|worst|smartest|slowest on|in|of|we|i,
    $person ~2 never ~1 wrong|on_time|there|around|available|online, refuse+ to work|pair with $whom,
    $flawed|$character ~1 $person is,
    $person will|does|can not take feedback|criticism|direction|responsibility|ownership,
    $person ~2 over|too friendly|familiar, $person $seems a|an|such_a|such|the|one_of_the|our? ~2 $character,
    problem|problems|trouble|concern|concerns with|about $whom !'s,
    $person lack+ ~1 confidence|experience|skills|judgment|judgement|empathy|drive|initiative|focus,
    what do you make of $whom,
    $person $seems ~1 brilliant|talented|gifted|outstanding|exceptional|phenomenal|astonishing|indispensable|
      invaluable|underrated, $person keeps|kept|always|constantly|never|repeatedly|rarely|barely ~1 $conduct,
    everything $person touches|writes|ships,
    $person $seems ~1 hard|difficult|impossible|painful|exhausting|great|easy|a_joy|a_pleasure|a_nightmare to work|
      deal|manage, $person $be not ~1 good|great|senior|ready|cut_out|up_to_it .|level|enough|at|for,
    $person need+ ~3 hand_holding|handholding|supervision|babysitting|coaching, $person ~1 checked out .,
    $person $be ~2 strongest|weakest|best|worst person|engineer|dev|developer|hire,
    $person shuts|shoots down every|everyone|ideas|people|my, $person $seems ~2 $flawed,
    $person $be not keeping up|pace, i worry about $whom, nobody|no_one ~3 respects|trusts|likes $whom,
    $person ~2 carry+ this|the team, $person deserve+ ~2 credit|better|recognition,
    $person $be|does|did not ~1 improve+,
    $person can|could not ~1 code|program|write|lead|manage|communicate at|to|for|., $person does|did not work well,
    $person ~2 falsify+|embezzle+|plagiarize+|misuse+|fabricate+,
    $person $be a ~1 good|great|strong|weak|poor|bright|excellent student|engineer|developer|manager|worker|researcher|
      leader|programmer|hire, $whose grades|gpa|marks, rumor+|rumour+|gossip about $whom, heard ~3 about $whom .,
    $person ~1 comment+ on what $he wears|$his_body|$his_looks, $person $have no idea|clue what|how,
    is $person that bad, $name and $name ~4 close|flirting|together_after|time_together|an_item,
    $person ~3 me feel uncomfortable|unsafe|stupid|small,
    $person ~2 accuse+|confront+|threaten+|follow+ me .|again|in|about|yesterday|of`,
  possible: `
    $person $seems ~2 $able,
    $person $be|$have? doing|done|did|does a|an|such_a ~1 great|good|amazing|fantastic|terrible|bad|poor|excellent job,
    $person $be|$have? ~1 grown|improved|stepped_up|crushing_it|killing_it|come_a_long_way|outgrown,
    $person does|did|will|can not ~1 listen|care|communicate|deliver|understand|learn|show_up|handle|take_feedback|
      get_it|bother|ask|admit|test|finish|respond, $person ~1 $misstep,
    $person needs|has|ought to ~1 improve|learn|grow|step_up|work_on|stop|be_more,
    $whose ~1 skills|ability|abilities|potential|strengths|weaknesses|weakness|instincts|tone|style|mistakes|fault|
      excuses|growth|leadership|contributions,
    $person $have ~2 talent|potential|instincts|attitude|ego|temper|tendency|habit|knack|reputation, $person deserve+,
    cover+|clean+_up for|after $whom, redo|redoing|rewrite|rewriting|babysit+|micromanage+|coach+|mentor+ $whom|$whose,
    work+ with $whom $be, talk+|spoke|speak+ to|with $whom about $his|it|this,
    give+|gave|given $whom ~2 feedback|chance+|warning, how $be $person doing, $person thinks|acts ~1 $he,
    proud of $whom, the way $person treat+|talk+|speak+|behave+|act+|handle+, $person sucks, blame+ $whom,
    $person $be nice|sweet but, how $be $person ~1 getting_on|working_out|settling|coming_along|performing,
    $person ~2 same mistake+|thing again|over|every,
    $person $have ~2 judgement|judgment|taste|experience|confidence|ego|excuse|reason|chip, i like $whom|the_guy but,
    no offense|offence to $whom, $person means well, typical|classic $name, i rely|depend on $whom,
    people listen|look_up to $whom, $person $be like that, $person could not ~1 explain|tell|answer, $person ~3 $able,
    what do you think of $whom !'s, issue|issues|feedback with|about $whom !'s,
    $person $seems ~1 always_late|slow|distracted|absent|so_quiet,
    $person keeps|always|constantly|never|tends_to|refuse+, $person takes forever|ages, $person picks things up,
    $person ~2 $flawed, $person $be ~1 ahead|behind ., others|people|everyone have|has noticed,
    $person $have? made ~2 mistake+, $person $have ~1 trouble|difficulty|problems|issues,
    $person $be ~1 accused|suspected|reported|warned|reprimanded, $person has form, $person did the same`,
  pairs: `
    $person|$whose & attitude|ego|temper|work_ethic|incompetent|incompetence|unprofessional|rude|arrogant|lazy|sloppy|
      careless|defensive|condescending|dismissive|unreliable|disrespectful|bully+|yelled|yelling|excuses|hand_holding|
      same_mistakes|no_initiative|talented|underrated|overrated|deadlines|slacking|immature|abrasive|toxic`,
  terms: "",
  leanings: `
    maturity, grudge+, temperament, personality, attitude, work_ethic, office_politics, favoritism|favouritism, drama,
    incompetence, people_skills|soft_skills,
    rude|arrogant|unprofessional|condescending|dismissive|abrasive|incompetent|disrespectful|manipulative|dishonest|
      immature|insufferable|obnoxious|sexist|racist|creepy|bully|bullying|jerk|liar, inappropriate, plagiarism, scandal,
    unethical, reprimand+, confronted, troubling`,
  hints: `
    attitude, behavior|behaviour, feedback, defensive, excuse+, deadline+, talent+, frustrate+, personality, morale,
    junior, $he $be|$have|does|did|just|never|always|can|will|would|goes|gets, $his, the_guy|that_guy, supposedly,
    juniors|seniors, experience, every_single_time, $flawed, $character`,
};
