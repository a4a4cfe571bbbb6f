import * as R from '../../registers.js';
import { modify } from './dma.js';

/** Has TIM2 count from 0 at the full clock. Its reset leaves no prescaler and no old capture. */
export function startTimer(): void {
  modify(R.RCC_APB1ENR, 0, R.RCC_APB1_TIM2);
  modify(R.RCC_APB1RSTR, 0, R.RCC_APB1_TIM2);
  modify(R.RCC_APB1RSTR, R.RCC_APB1_TIM2, 0);
  poke32(R.TIM2_ARR, -1);
  poke32(R.TIM2_CR1, R.TIM_CR1_CEN);
}
